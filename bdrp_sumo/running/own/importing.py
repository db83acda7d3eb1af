"""Import a user's code as it is on disk now, by a module's name or a file's path."""

import hashlib
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module, invalidate_caches
from importlib.machinery import SourceFileLoader
from importlib.util import cache_from_source, module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

from bdrp_sumo.inputs.files import user_path
from bdrp_sumo.running.own.sources import INIT, file_sources, home_of, module_sources

_folders: set[Path] = set()  # Those that files have been imported from.
_imported: dict[Path, bytes] = {}  # The content of each source, when it was last imported.


def named_file(module: str, start: Path = Path()) -> Path | None:
    """The file that a name such as folder/mine.py or folder/package means, seen from `start`. None for a module."""
    if not re.search(r"[/\\:]", module):
        return None
    path = (start / user_path(module.replace("\\", "/"))).absolute()
    return path / INIT if os.path.isfile(path / INIT) else Path(str(path).removesuffix(".py") + ".py")  # noqa: PTH113


def sources_of(module: str) -> list[Path]:
    """The files that `import_own` may run."""
    if module == "__main__":
        return []
    file, folders = named_file(module), import_path()
    return file_sources(file, folders) if file else module_sources(module.removesuffix(".py"), folders)


def import_path() -> list[str]:
    """Where Python finds modules, and then the current folder."""
    return list(dict.fromkeys(os.path.abspath(folder) for folder in (*sys.path, "")))  # noqa: PTH100


def import_own(module: str) -> ModuleType:
    """A module may lie in the current folder."""
    if str(Path.cwd()) not in sys.path:
        sys.path.append(str(Path.cwd()))
    invalidate_caches()
    _refresh(sources_of(module))
    file = named_file(module)
    return _import_file(file) if file else import_module(module.removesuffix(".py"))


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


def _import_file(file: Path) -> ModuleType:
    """As in a script, `import` finds the modules beside the file. Files of one name in two folders stay apart."""
    folder, file = home_of(file), file.parent.resolve() / file.name
    name = f"strategy_{hashlib.sha256(os.fsencode(file)).hexdigest()[:12]}"
    if name in sys.modules:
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
