"""Digests of everything that a result depends on, so that a stored run is never served stale."""

import hashlib
import json
import os
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

from bdrp_sumo.cache import compiled_folder
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.running.strategy_loading import PACKAGE, is_installed

_NO_EFFECT_ON_RUNS = ("cli", "experiments", "export", "judging", "reports")
_LIBRARIES = ("eclipse-sumo", "libsumo", "numba", "numpy", "pyproj", "scipy", "shapely", "traci")
_NO_INPUTS = ("/dev", "/etc", "/proc", "/sys")


def digest(value: Any) -> str:
    """The digest of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def digest_if_any(path: str) -> str | None:
    try:
        return file_digest(Path(path)) if os.path.isfile(path) else None  # noqa: PTH113
    except BdrpError:
        return None


def software() -> dict[str, str]:
    """The versions of the libraries that shape a result, and a digest of our own source and its tables."""
    sources = (path.relative_to(PACKAGE) for pattern in ("*.py", "*.toml") for path in PACKAGE.rglob(pattern))
    shaping = (path for path in sources if path.parts[0] not in _NO_EFFECT_ON_RUNS or "equilibrium" in path.parts)
    ours = digest({path.as_posix(): file_digest(PACKAGE / path) for path in shaping})[:12]
    found = {"Python": "{}.{}".format(*sys.version_info), "bdrp_sumo": ours}
    for library in _LIBRARIES:
        try:
            found[library] = metadata.version(library)
        except metadata.PackageNotFoundError:
            found[library] = "missing"
    return found


class Reads:
    """The user's files that Python opens to read in this process from now on, such as a strategy's data.

    `digests` has each as it was when first opened, and None for one that was looked for in vain.
    """

    def __init__(self, outputs: Path) -> None:
        self.digests: dict[str, str | None] = {}
        self._seen: set[str] = set()
        self._apart = [outputs.resolve(), compiled_folder().resolve().parent, *map(Path, _NO_INPUTS)]
        is_installed(outputs)  # What this imports on its first call must not come back to it.
        sys.addaudithook(self._hear)

    def _hear(self, event: str, args: tuple[Any, ...]) -> None:
        if event != "open" or isinstance(args[0], int):
            return
        name = str(Path(os.fsdecode(args[0])).absolute())
        ending = f".{sys.implementation.cache_tag}.pyc"
        if name.endswith(ending) and Path(name).parent.name == "__pycache__":
            name = str(Path(name).parents[1] / f"{Path(name).name.removesuffix(ending)}.py")
        if name not in self._seen:
            self._seen.add(name)
            file, writes = Path(os.path.realpath(name)), args[2] & (os.O_WRONLY | os.O_CREAT)
            if not (
                writes or "__pycache__" in name or is_installed(file) or any(map(file.is_relative_to, self._apart))
            ):
                self.digests[name] = digest_if_any(name)
