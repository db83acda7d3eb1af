"""Import a user's Python file by its path."""

import hashlib
import os
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

_folders: set[Path] = set()  # Those that files have been imported from.


def named_file(module: str, start: Path = Path()) -> Path | None:
    """The file that a name such as folder/mine.py means, seen from `start`. None for the name of a module."""
    if "/" not in module and os.sep not in module:
        return None
    return (start / os.path.expanduser(module.removesuffix(".py") + ".py")).absolute()  # noqa: PTH111


def import_file(file: Path) -> ModuleType:
    """As in a script, `import` finds the modules beside the file. Files of one name in two folders stay apart."""
    folder = file.parent.resolve()
    name = f"strategy_{hashlib.sha256(os.fsencode(folder / file.name)).hexdigest()[:12]}"
    if name in sys.modules:
        return sys.modules[name]
    spec = spec_from_file_location(name, folder / file.name)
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
    for path in folder.glob("*.py"):
        loaded = getattr(sys.modules.get(path.stem), "__file__", None)
        if loaded and Path(loaded).parent in _folders - {folder}:
            del sys.modules[path.stem]
