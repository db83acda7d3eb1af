"""Let SUMO reach folders whose names it would misread.

It takes a comma for a list, a colon for a socket, a percent sign for an escape, and ${...} for a variable.
"""

import re
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.options import split_paths

_MISREAD = re.compile(r"[,;:%]|\$\{")


class PlainNames:
    """Links with plain names, which stand for such folders until `close`."""

    def __init__(self) -> None:
        self._home: Path | None = None
        self._links: dict[Path, Path] = {}

    def of(self, args: Iterable[object]) -> list[str]:
        """The arguments for one of SUMO's programs, with the absolute paths in them led through the links."""
        words = []
        for word in map(str, args):
            option, equals, value = word.partition("=") if word.startswith("--") else ("", "", word)
            words.append(option + equals + ",".join(map(self._plain, split_paths(value))))
        return words

    def restored(self, message: str) -> str:
        """A message of SUMO's, with the folders' own names."""
        for folder, link in self._links.items():
            message = message.replace(str(link), str(folder))
        return message

    def close(self) -> None:
        if self._home:
            shutil.rmtree(self._home, ignore_errors=True)

    def _plain(self, name: str) -> str:
        path = Path(name)
        folder = next((each for each in path.parents if _MISREAD.search(each.name)), None)
        if folder is None or not path.is_absolute():
            return name
        if folder not in self._links:
            try:
                self._home = self._home or Path(tempfile.mkdtemp(prefix="bdrp_sumo-"))
                link = self._home / f"{len(self._links)}-folder"
                link.symlink_to(folder, target_is_directory=True)
            except OSError as error:
                raise BdrpError(
                    f"SUMO cannot use the folder {folder}, which has one of , ; : % ${{ in its name, and no link to it "
                    f"can be made ({error.strerror}). Rename it."
                ) from None
            self._links[folder] = link
        return str(self._links[folder] / path.relative_to(folder))
