"""The files that make up a user's strategy, found without running them."""

import ast
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import resolve_name
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2]
INIT = "__init__.py"


def module_sources(module: str, search_path: Sequence[str]) -> list[Path]:
    """The files of a user's module, of its package, and of whatever they import that is not an installed library."""
    return _sources([module], module.partition(".")[0], search_path)


def file_sources(file: Path, search_path: Sequence[str]) -> list[Path]:
    """The same for a file, which finds the modules beside it first."""
    search_path = [str(home_of(file)), *search_path]
    if file.name == INIT:
        return module_sources(file.parent.resolve().name, search_path)
    return [file.resolve(), *_sources(_imports(file, ""), None, search_path)]


def home_of(file: Path) -> Path:
    """The folder that holds this module or package."""
    folder = file.parent.resolve()
    return folder.parent if file.name == INIT else folder


def is_installed(file: Path) -> bool:
    """Whether the file is Python's, a library's or ours."""
    return any(map(file.is_relative_to, _installed()))


@cache
def _installed() -> list[Path]:
    libraries = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
    return [PACKAGE, *(Path(folder).resolve() for folder in libraries if folder != sys.prefix)]


def _sources(modules: Iterable[str], own_package: str | None, search_path: Sequence[str]) -> list[Path]:
    files: set[Path] = set()
    seen, waiting = set(), list(modules)
    while waiting:
        name = waiting.pop()
        if name in seen or name.partition(".")[0] == PACKAGE.name:
            continue
        seen.add(name)
        for package, file in _files_of(name, search_path):
            if file not in files and (name.partition(".")[0] == own_package or not is_installed(file)):
                files.add(file)
                waiting.extend(_imports(file, package))
                if file.name == INIT:  # A package may choose among its modules as it runs.
                    inside = (*file.parent.glob("*.py"), *(each.parent for each in file.parent.glob(f"*/{INIT}")))
                    waiting.extend(f"{package}.{each.stem}" for each in inside)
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
    with suppress(SyntaxError, ValueError, OSError):  # Compiled extensions have no source to follow.
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and (package or not node.level):
                with suppress(ImportError):
                    base = resolve_name("." * node.level + (node.module or ""), package)
                    names += [base, *(f"{base}.{alias.name}" for alias in node.names)]
    return names
