"""Call the function that the setting `script` names, and turn its failures into plain messages."""

import inspect
import sys
import traceback
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import user_path
from bdrp_sumo.running.strategy_loading import own_attribute, sources_of


class Script:
    """Its file is loaded afresh for each run, so that what it keeps in variables never reaches the next."""

    def __init__(self, name: str) -> None:
        file, _, function = name.rpartition(":")
        self.file = user_path(file).absolute()
        self._title = f"The script {self.file.name}:{function}"
        if not self.file.is_file():
            raise BdrpError(f"{self._title} cannot be found: there is no file {self.file}.")
        self._function = own_attribute(str(self.file), function, self._title, afresh=True)
        self.moves_vehicles = any(b".moveTo" in source.read_bytes() for source in sources_of(str(self.file)))
        try:
            inspect.signature(self._function).bind("the connection")
        except (TypeError, ValueError):
            raise BdrpError(f"{self._title} must be a function of one argument, the TraCI connection.") from None

    def __call__(self, connection: Any) -> None:
        time_s = connection.simulation.getTime()
        try:
            self._function(connection)
            stepped = connection.simulation.getTime() != time_s
        except (Exception, SystemExit) as error:
            raise BdrpError(
                f"{self._title} failed at {time_s:.10g} s{self._line(error)}: {type(error).__name__}: {error}"
            ) from error
        if stepped:
            raise BdrpError(f"{self._title} stepped SUMO. Take out its simulationStep: it is called after each step.")

    def _line(self, error: BaseException) -> str:
        """The last of the script's own lines on the way to the error."""
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if Path(frame.filename).resolve() == self.file.resolve()]
        return f", in line {own[-1].lineno}" if own else ""


def script_files(name: str | None) -> list[Path]:
    """The script's file, and those of the user's that it imports. Raises `BdrpError` if it cannot be loaded."""
    if name is None:
        return []
    search_path = sys.path.copy()
    try:
        return sources_of(str(Script(name).file))
    finally:
        sys.path[:] = search_path  # The runs without this script must not find its modules.
