"""Where compiled code and built scenarios are kept between runs."""

import hashlib
import os
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from functools import cache
from getpass import getuser
from importlib import import_module
from numbers import Number
from pathlib import Path
from types import CodeType, FunctionType, ModuleType, NoneType
from typing import Any

from platformdirs import user_cache_path

COMPILING = "Compiling the planner and the traffic model. It takes about a minute, and later runs skip it."
_COMPILERS = ("llvmlite", "numba", "numpy")


def cache_folder(name: str) -> Path:
    """A writable folder under BDRP_CACHE or the user's cache, or under the temporary folder if that is read-only."""
    folder = Path(os.environ.get("BDRP_CACHE") or user_cache_path("bdrp_sumo")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return folder
    except OSError:
        pass
    private = Path(tempfile.gettempdir()) / f"bdrp_sumo-{getuser()}"
    private.mkdir(mode=0o700, exist_ok=True)
    # Compiled code is loaded from here, so a folder that somebody else made or can write to will not do.
    if os.name == "posix" and (private.lstat().st_uid != os.getuid() or private.lstat().st_mode & 0o077):
        private = Path(tempfile.mkdtemp(prefix="bdrp_sumo-"))
    (private / name).mkdir(parents=True, exist_ok=True)
    return private / name


@cache
def compiled_folder() -> Path:
    """One for each way of compiling. All installations share it, as a file's name says what code it was made from."""
    digest = hashlib.sha256(Path(__file__).with_name("compiled.py").read_bytes())
    return cache_folder(f"compiled/{digest.hexdigest()[:16]}").absolute()


def nothing_compiled() -> bool:
    return not any(compiled_folder().glob("*.nbc"))


def code_digest(*values: Any) -> str:
    """A name for these kernels, types and constants, and for all that they call and read, wherever it is defined.

    Paths, line numbers, comments and docstrings have no part in it.
    """
    versions = [import_module(name).__version__ for name in _COMPILERS]
    words = _describe((sys.version, *versions, *values), set())
    return hashlib.sha256("\n".join(words).encode()).hexdigest()[:24]


def _describe(value: Any, seen: set[FunctionType]) -> Iterator[str]:
    if isinstance(value, (FunctionType, type)):
        yield f"{value.__module__}.{value.__qualname__}"
    elif isinstance(value, (str, bytes, Number, NoneType)):
        yield repr(value)
        return
    else:
        yield type(value).__name__
    contents = _contents(value, seen)
    yield str(len(contents))
    for each in contents:
        yield from _describe(each, seen)


def _contents(value: Any, seen: set[FunctionType]) -> Sequence[Any]:
    """What in a value bears on the machine code."""
    import numpy as np
    from numba.core import dispatcher, types

    match value:
        case tuple() | list():
            return [type(value), *value]
        case dict():
            return list(value.items())
        case frozenset():
            return sorted(map(repr, value))
        case np.ndarray() | np.generic():
            return [value.dtype, value.shape, value.tobytes()]
        case types.BaseTuple():
            return [getattr(value, "instance_class", None), *value.types]
        case types.Type() | np.dtype():
            return [str(value)]
        case Enum():
            return [value.value]
        case type():
            return [getattr(value, name, None) for name in ("_fields", "_field_defaults", "_member_map_")]
        case dispatcher.Dispatcher():
            return [value.targetoptions, value.py_func]
        case CodeType():
            return [value.co_code, value.co_exceptiontable, value.co_varnames, value.co_names, value.co_consts]
        case FunctionType() if value not in seen and value.__module__.partition(".")[0] not in _COMPILERS:
            seen.add(value)
            return _function_contents(value)
    if hasattr(value, "__wrapped__"):  # An intrinsic.
        return [value.__wrapped__]
    return [getattr(value, "__name__", None)]


def _function_contents(function: FunctionType) -> list[Any]:
    code = function.__code__
    constants = tuple(None if each is function.__doc__ else each for each in code.co_consts)
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    names = list(_names_in(code))
    read = [function.__globals__[name] for name in names if name in function.__globals__]
    modules = [each for each in read if isinstance(each, ModuleType)]
    modules = [each for each in modules if each.__name__.partition(".")[0] not in _COMPILERS]
    attributes = [vars(module)[name] for module in modules for name in names if name in vars(module)]
    return [code.replace(co_consts=constants), function.__defaults__, enclosed, read, attributes]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


class _WorkClock:
    """Real time, less what went on compiling. Otherwise a first run would make its strategy look slow."""

    def __init__(self) -> None:
        self._paused_s = 0.0

    def now_s(self) -> float:
        return time.perf_counter() - self._paused_s

    @contextmanager
    def paused(self) -> Iterator[None]:
        before_s = self.now_s()
        try:
            yield
        finally:
            self._paused_s = time.perf_counter() - before_s


work_clock = _WorkClock()
