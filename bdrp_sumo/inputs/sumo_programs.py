"""Find and run SUMO's programs, also in folders whose names they would misread.

SUMO takes a comma for a list, a colon for a socket, a percent sign for an escape, and ${...} for a variable.
"""

import math
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import metadata, util
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import split_paths

TESTED_VERSION = "1.28.0"

_NO_LIMIT_S = 2e6  # Python cannot wait for longer.
_MISREAD = re.compile(r"[,;:%]|\$\{")


def run_tool(name: str, args: Iterable[object], time_limit_s: float = math.inf) -> str:
    """Run one of SUMO's programs, such as netconvert, and return what it printed. May raise `TimeoutError`."""
    binary = find_binary(name)
    names = PlainNames()
    try:
        with process_group() as group:
            done = subprocess.run(
                [binary, *names.of(args)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env=environment(),
                encoding="utf-8",
                errors="replace",
                timeout=time_limit_s if time_limit_s < _NO_LIMIT_S else None,
                process_group=group,
            )
    except subprocess.TimeoutExpired:
        raise TimeoutError from None
    except OSError as error:
        raise BdrpError(f"Cannot start {binary}: {error.strerror}.") from None
    finally:
        names.close()
    printed = names.restored(done.stdout)
    if done.returncode:
        raise BdrpError(f"{name} failed: {cause(printed) or f'exit code {done.returncode}'}")
    return printed


def run_script(name: str, args: Iterable[object], folder: Path, *, log: Path | None = None) -> None:
    """Run one of the Python scripts in SUMO's tools, in this folder. `log` is where its programs write their errors.

    The programs that the script started never outlive it.
    """
    variables = environment() | {f"{each.upper()}_BINARY": find_binary(each) for each in ("sumo", "duarouter")}
    script = Path(variables.get("SUMO_HOME", ""), "tools", name)
    if not script.is_file():
        raise BdrpError(f"This needs SUMO's tools/{name}. Set SUMO_HOME to the folder that holds tools.")
    with process_group() as group:
        done = subprocess.run(
            [sys.executable, script.absolute(), *map(str, args)],
            cwd=folder,
            env=variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            process_group=group,
        )
    if done.returncode:
        printed = log.read_bytes() if log and log.exists() else b""
        why = cause((printed or done.stderr).decode(errors="replace"))
        raise BdrpError(f"{script.stem} failed: {why or f'exit code {done.returncode}'}")


@contextmanager
def process_group(outsider: int | None = None) -> Iterator[int | None]:
    """A group that dies when we leave it, or when we are killed and so drop the pipe to its leader.

    The leader is a process, because a thread of the run could not act while SUMO hangs in native code. If we are
    killed, it also asks the process `outsider` to stop.
    """
    if os.name != "posix":
        yield None
        return
    ask = f"kill -s TERM {outsider}; " if outsider else ""
    guard = ["/bin/sh", "-c", f"trap '' HUP INT TERM; read line; {ask}kill -s KILL 0"]
    with subprocess.Popen(guard, stdin=subprocess.PIPE, process_group=0) as leader:
        try:
            yield leader.pid
        finally:
            with suppress(OSError):
                os.killpg(leader.pid, signal.SIGKILL)


def find_binary(name: str) -> str:
    """The program itself. The `sumo` on a virtual environment's path is a wrapper, which orphans it when killed."""
    home = _home()
    found = chosen_binary(name) or (home and shutil.which(name, path=home / "bin")) or shutil.which(name)
    if not found:
        raise BdrpError(
            f"SUMO's {name} is not installed. Set SUMO_HOME to a SUMO of your own, or install it with: "
            f"pip install eclipse-sumo=={TESTED_VERSION}"
        )
    return found


def chosen_binary(name: str) -> str | None:
    """The user's own build of a program, named in the variable that SUMO's tools read, such as SUMO_BINARY."""
    return os.environ.get("GUISIM_BINARY" if name == "sumo-gui" else f"{name.upper()}_BINARY") or None


def environment() -> dict[str, str]:
    """The environment in which SUMO's programs find their schemas and map projections."""
    variables = dict(os.environ)
    if home := _home():
        variables["SUMO_HOME"] = str(home)
        if (home / "data" / "proj").is_dir() and not {"PROJ_LIB", "PROJ_DATA"} & variables.keys():
            variables["PROJ_LIB"] = variables["PROJ_DATA"] = str(home / "data" / "proj")
    return variables


def _home() -> Path | None:
    """The wheel's SUMO, which matches the libraries, or else the user's own."""
    spec = util.find_spec("sumo")  # Importing it would change the environment.
    homes = [*(spec.submodule_search_locations or () if spec else ()), os.environ.get("SUMO_HOME")]
    return next((Path(home) for home in homes if home and (Path(home) / "bin").is_dir()), None)


def cause(log: str) -> str:
    """The errors among SUMO's messages, with the indented lines that continue them, or else its last line."""
    errors = re.findall(r"^Error: (.*(?:\n[ \t].*)*)", log, re.MULTILINE) or log.strip().splitlines()[-1:]
    return " ".join(" ".join(list(dict.fromkeys(errors))[:4]).split())


def why_unavailable() -> str | None:
    """Why SUMO cannot start on this machine, or None if it can."""
    try:
        _version_of(find_binary("sumo"))
    except BdrpError as error:
        if "shared libraries" in str(error):
            return f"{error} On Debian, install libgl1 libx11-6 libxext6 libxrender1 libatomic1 libexpat1."
        return str(error)
    return None


def sumo_version() -> str:
    """The version of the SUMO that runs here."""
    if not chosen_binary("sumo"):
        try:
            return metadata.version("eclipse-sumo")
        except metadata.PackageNotFoundError:
            pass
    return _version_of(find_binary("sumo"))


@cache
def _version_of(binary: str) -> str:
    match = re.search(r"\d+[._]\d+[._]\d+\S*", run_tool("sumo", ["--version"]))
    if not match:
        raise BdrpError(f"{binary} is not SUMO.")
    return match[0]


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
