"""Digests of everything that a result depends on, so that a stored run is never served stale."""

import ast
import hashlib
import json
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from importlib import metadata
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from bdrp_sumo.inputs.files import file_digest

PACKAGE = Path(__file__).resolve().parents[1]
_NO_EFFECT_ON_RUNS = ("cli", "experiments", "reports")
_LIBRARIES = ("eclipse-sumo", "libsumo", "networkx", "numba", "numpy", "scipy", "traci")


def digest(value: Any) -> str:
    """The digest of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def software() -> dict[str, str]:
    """The versions of the libraries that shape a result, and a digest of our own source."""
    sources = (path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))
    ours = {path.as_posix(): file_digest(PACKAGE / path) for path in sources if path.parts[0] not in _NO_EFFECT_ON_RUNS}
    found = {"Python": "{}.{}".format(*sys.version_info), "bdrp_sumo": digest(ours)[:12]}
    for library in _LIBRARIES:
        try:
            found[library] = metadata.version(library)
        except metadata.PackageNotFoundError:
            found[library] = "missing"
    return found


def strategy_sources(module: str, search_path: Sequence[str]) -> list[Path]:
    """The files of a user's module, of its package, and of whatever they import that is not an installed library."""
    return _sources([module], module.partition(".")[0], search_path)


def file_sources(file: Path, search_path: Sequence[str]) -> list[Path]:
    """A user's file, and the files of whatever it imports that is not an installed library."""
    return [file, *_sources(_imports(file, ""), None, search_path)]


def _sources(modules: Iterable[str], own_package: str | None, search_path: Sequence[str]) -> list[Path]:
    installed = [Path(sysconfig.get_path(kind)).resolve() for kind in ("stdlib", "purelib", "platlib")]
    files: set[Path] = set()
    seen, waiting = set(), list(modules)
    while waiting:
        name = waiting.pop()
        if name in seen or name.partition(".")[0] == PACKAGE.name:
            continue
        seen.add(name)
        for package, file in _files_of(name, search_path):
            is_library = name.partition(".")[0] != own_package and any(map(file.is_relative_to, installed))
            if file not in files and not is_library:
                files.add(file)
                waiting.extend(_imports(file, package))
    return sorted(files)


def _files_of(name: str, search_path: Sequence[str]) -> Iterator[tuple[str, Path]]:
    """Each file that importing this name runs, with the package that its relative imports start from."""
    parts = name.split(".")
    folders = list(search_path)
    for depth, part in enumerate(parts):
        spec = PathFinder.find_spec(part, folders) or (None if depth else _by_import_hook(part))
        if spec is None:
            return
        folders = list(spec.submodule_search_locations or ())
        if spec.origin and Path(spec.origin).is_file():
            yield ".".join(parts[: depth + bool(folders)]), Path(spec.origin).resolve()


def _by_import_hook(name: str) -> ModuleSpec | None:
    """Editable installs are often found by a hook, and not along the path."""
    return next(filter(None, (finder.find_spec(name, None) for finder in sys.meta_path)), None)


def _imports(file: Path, package: str) -> Iterable[str]:
    names: list[str] = []
    with suppress(SyntaxError, ValueError):  # Compiled extensions have no source to follow.
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and (package or not node.level):
                with suppress(ImportError):
                    base = resolve_name("." * node.level + (node.module or ""), package)
                    names += [base, *(f"{base}.{alias.name}" for alias in node.names)]
    return names
