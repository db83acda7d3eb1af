"""Load a strategy's class by its name: one of ours, or a user's, as its files are on disk now.

A batch also asks which files those are, so that it notices when one has changed.
"""

import ast
import hashlib
import os
import re
import site
import sys
import sysconfig
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module, invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import cache_from_source, module_from_spec, resolve_name, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.files import user_path
from bdrp_sumo.inputs.settings_file import settings_from, split_parameters
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import BUILT_IN, RIVALS, STRATEGIES, split_class, split_variant
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.running.user_parameters import parameters_in_force

PACKAGE = Path(__file__).resolve().parents[1]
_INIT = "__init__.py"
_folders: set[Path] = set()  # Those that files have been imported from.
_imported: dict[Path, bytes] = {}  # The content of each source, when it was last imported.


def from_keywords(keywords: dict[str, Any], base: Settings | None) -> tuple[Settings, type[Strategy], dict[str, Any]]:
    """The settings, the strategy and its parameters, from the keyword arguments of `run` or of a `Controller`."""
    base = settings_from({}, base)
    strategy = keywords.get("strategy", base.strategy)
    changes, parameters = split_parameters(keywords | {"strategy": strategy_name(strategy)})
    settings = settings_from(changes, base)
    kind = strategy if isinstance(strategy, type) else strategy_class(settings.strategy)
    return settings, kind, parameters_in_force(kind, parameters)


def strategy_name(strategy: object) -> str:
    """A class goes by its module:Class."""
    if isinstance(strategy, str):
        return strategy
    if not (isinstance(strategy, type) and issubclass(strategy, Strategy)):
        raise BdrpError(f"strategy must be a name or a subclass of Strategy, not {strategy!r}.")
    return f"{strategy.__module__}:{strategy.__qualname__}"


def strategy_class(name: str) -> type[Strategy]:
    """A built-in strategy, or a user's as module:Class or folder/file.py:Class. A module may lie in this folder."""
    if name in BUILT_IN:
        module, attribute = split_class(STRATEGIES[name].place)
        return getattr(import_module(f"bdrp_sumo.planning.{module}"), attribute)
    base, changes = split_variant(name)
    if base in RIVALS:
        raise BdrpError(f"{base} takes several runs, so only a batch can make it: compare CONFIG --strategies {name}")
    if changes:
        flags = " ".join(f"--set {key}={value}" for key, value in changes.items())
        raise BdrpError(f"A variant such as {name} is for compare and sweep. For one run: --strategy {base} {flags}")
    module, attribute = split_class(name)
    if not module:
        raise BdrpError(
            f"Unknown strategy {name!r}.{did_you_mean(name, (*BUILT_IN, *RIVALS))} "
            "Name your own as module:Class or folder/file.py:Class, such as toll:Toll for the class Toll in toll.py. "
            f"Ours are {', '.join(BUILT_IN)}. A batch also has {' and '.join(RIVALS)}."
        )
    found = own_attribute(module, attribute, f"Strategy {name!r}")
    if not (isinstance(found, type) and issubclass(found, Strategy)):
        raise BdrpError(f"Strategy {name!r}: {attribute} must be a subclass of bdrp_sumo.Strategy.")
    return found


def own_attribute(module: str, attribute: str, title: str, *, afresh: bool = False) -> Any:
    """What a user's module has under this name. Messages begin with the `title`. A file may be run `afresh`."""
    try:
        imported = _import_own(module, afresh)
    except SystemExit as error:
        raise BdrpError(
            f"{title}: {module} calls sys.exit({error.code!r}) as it is imported. "
            'Put the code of a script, such as its argument parsing, under `if __name__ == "__main__":`.'
        ) from error
    except Exception as error:
        raise BdrpError(f"{title}: cannot import {module!r}: {type(error).__name__}: {error}.") from error
    found = getattr(imported, attribute, None)
    if found is None:
        raise BdrpError(f"{title}: {module} has no {attribute!r}.{did_you_mean(attribute, dir(imported))}")
    return found


def _import_own(module: str, afresh: bool) -> ModuleType:
    """A module may lie in the current folder."""
    if str(Path.cwd()) not in sys.path:
        sys.path.append(str(Path.cwd()))
    invalidate_caches()
    _refresh(sources_of(module))
    file = named_file(module)
    return _import_file(file, afresh) if file else import_module(module.removesuffix(".py"))


def named_file(module: str, start: Path = Path()) -> Path | None:
    """The file that a name such as folder/mine.py or folder/package means, seen from `start`. None for a module."""
    if not re.search(r"[/\\:]", module):
        return None
    path = (start / user_path(module.replace("\\", "/"))).absolute()
    return path / _INIT if os.path.isfile(path / _INIT) else Path(str(path).removesuffix(".py") + ".py")  # noqa: PTH113


def import_path() -> list[str]:
    """Where Python finds modules, and then the current folder."""
    return list(dict.fromkeys(os.path.abspath(folder) for folder in (*sys.path, "")))  # noqa: PTH100


def _refresh(sources: list[Path]) -> None:
    """Python keeps a module once it has it, and trusts cached bytecode if the source has the same size and time."""
    now = {file: file.read_bytes() for file in sources}
    if any(_imported.get(file, content) != content for file, content in now.items()):
        own = _imported.keys() | now.keys()
        _forget(lambda name, file: file.resolve() in own)
        _imported.clear()
    for file in now.keys() - _imported.keys():
        loader = SourceFileLoader("", str(file))
        with suppress(OSError, SyntaxError, ValueError):
            if loader.get_code("") != loader.source_to_code(now[file], str(file)):
                Path(cache_from_source(str(file))).unlink()
    _imported.update(now)


def _import_file(file: Path, afresh: bool) -> ModuleType:
    """As in a script, `import` finds the modules beside the file. Files of one name in two folders stay apart."""
    folder, file = _home_of(file), file.parent.resolve() / file.name
    name = f"strategy_{hashlib.sha256(os.fsencode(file)).hexdigest()[:12]}"
    if afresh and not _is_a_librarys(file.stem):
        name = file.stem  # As `import` names it, so that what it pickles here loads in the user's own programs too.
    if name in sys.modules and not afresh:
        return sys.modules[name]
    spec = spec_from_file_location(name, file)
    assert spec and spec.loader
    _forget_namesakes(folder)
    module = sys.modules[name] = module_from_spec(spec)
    sys.path.insert(0, str(folder))
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    finally:
        sys.path.remove(str(folder))
    if str(folder) not in sys.path:  # For imports inside functions. At the end, it hides nothing.
        sys.path.append(str(folder))
    return module


def _is_a_librarys(name: str) -> bool:
    """Or not a name that `import` takes."""
    if not name.isidentifier() or name.startswith("__") or name in sys.stdlib_module_names or name == PACKAGE.name:
        return True
    return PathFinder.find_spec(name, [str(folder) for folder in _installed()[1:]]) is not None


def _forget_namesakes(folder: Path) -> None:
    """Two versions of a strategy may each have a helper.py, and the second must not be given the first one's."""
    _folders.add(folder)
    theirs = {other / path.name for other in _folders - {folder} for path in folder.iterdir()}
    _forget(
        lambda name, file: any(path in theirs and path.stem == name.split(".")[0] for path in (file, *file.parents))
    )


def _forget(chosen: Callable[[str, Path], bool]) -> None:
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and name != "__main__" and chosen(name, Path(file)):
            del sys.modules[name]
            package, _, last = name.rpartition(".")
            getattr(sys.modules.get(package), "__dict__", {}).pop(last, None)


def sources_of(module: str) -> list[Path]:
    """The files that `_import_own` may run."""
    if module == "__main__":
        return []
    file, folders = named_file(module), import_path()
    return _file_sources(file, folders) if file else module_sources(module.removesuffix(".py"), folders)


def module_sources(module: str, search_path: Sequence[str]) -> list[Path]:
    """The files of a user's module, of its package, and of whatever they import that is not an installed library."""
    return _sources([module], module.partition(".")[0], search_path)


def _file_sources(file: Path, search_path: Sequence[str]) -> list[Path]:
    """The same for a file, which finds the modules beside it first."""
    search_path = [str(_home_of(file)), *search_path]
    if file.name == _INIT:
        return module_sources(file.parent.resolve().name, search_path)
    return [file.resolve(), *_sources(_imports(file, ""), None, search_path)]


def _home_of(file: Path) -> Path:
    """The folder that holds this module or package."""
    folder = file.parent.resolve()
    return folder.parent if file.name == _INIT else folder


def is_installed(file: Path) -> bool:
    """Whether the file is Python's, a library's or ours."""
    return any(map(file.is_relative_to, _installed()))


@cache
def _installed() -> list[Path]:
    libraries = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
    libraries += tuple(folder for folder in sys.path if folder.endswith("site-packages"))  # Another environment's.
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
                if file.name == _INIT:  # A package may choose among its modules as it runs.
                    inside = (*file.parent.glob("*.py"), *(each.parent for each in file.parent.glob(f"*/{_INIT}")))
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
