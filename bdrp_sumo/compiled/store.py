"""Keep machine code between runs, under a name that is made from its content."""

import hashlib
import pickle
import sys
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import Enum
from numbers import Number
from pathlib import Path
from types import CodeType, FunctionType, ModuleType, NoneType
from typing import Any
from uuid import uuid4

import numpy as np
from numba.core import compiler, config, dispatcher, serialize, types
from numba.core.caching import NullCache

from bdrp_sumo.cache import compiled_folder

_COMPILERS = ("llvmlite", "numba", "numpy")
_CHECKSUM_BYTES = 4


class Store(NullCache):
    """Keeps a kernel's machine code in a file that is named after all that went into it.

    Numba's own cache goes by a file's path and age, and misses a change to a callee or a constant in another file.
    It also imports the whole compiler, and SciPy, before it loads anything. That is a quarter of a short run.
    """

    def __init__(self, owner: Any) -> None:
        self._owner = owner
        self._files: dict[Any, Path] = {}

    def file(self, sig: Any) -> Path:
        if sig not in self._files:
            processor = self._owner.targetctx.codegen().magic_tuple()
            digest = _digest(self._owner, sig, processor, config.BOUNDSCHECK, int(config.OPT))
            self._files[sig] = compiled_folder() / f"{self._owner.__name__}-{digest}.nbc"
        return self._files[sig]

    def read(self, sig: Any) -> bytes | None:
        """The file's content, if it is as it was written. Damaged machine code would crash the process."""
        with suppress(OSError):
            stored = self.file(sig).read_bytes()
            content = stored[_CHECKSUM_BYTES:]
            if stored[:_CHECKSUM_BYTES] == _checksum(content):
                return content
        return None

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        content = self.read(sig)
        if not content:
            target_context.refresh()
            return None
        from numba.core.runtime import rtsys

        rtsys.initialize(target_context)
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(content))

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # Addresses that hold only in this process.
            return
        content = serialize.dumps(cres._reduce())
        draft = self.file(sig).with_suffix(f".{uuid4().hex}")
        with suppress(OSError):  # The run can go on without its cache.
            draft.write_bytes(_checksum(content) + content)
            draft.replace(self.file(sig))


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(_CHECKSUM_BYTES)


def _digest(*values: Any) -> str:
    """A name for these kernels, types and constants, and for all that they call and read, wherever it is defined.

    Paths, line numbers, comments and docstrings have no part in it.
    """
    versions = [sys.modules[name].__version__ for name in _COMPILERS]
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
