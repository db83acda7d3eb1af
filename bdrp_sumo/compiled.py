"""Compile hot loops with Numba, once per version of their code.

Left to itself, Numba makes machine code and Python wrappers for every function, and again inside each of its callers.
Here only a kernel that Python calls becomes machine code. Those that it calls are parts, which are linked into it.
"""

import logging
import pickle
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast
from uuid import uuid4

from numba.core import compiler, config, serialize, types
from numba.core.caching import NullCache
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import CPUDispatcher
from numba.core.typing import make_concrete_template

from bdrp_sumo.cache import COMPILING, code_digest, compiled_folder, work_clock

Function = TypeVar("Function", bound=Callable[..., Any])

_log = logging.getLogger(__name__)
_LONGEST_WAIT_S = 240.0
"""For another process, which may have been suspended."""


def kernel(function: Function) -> Function:
    """Compile a function of the planner or the traffic model."""
    return function if config.DISABLE_JIT else cast(Function, _Kernel(function, counts_references=True))


def hot_kernel(function: Function) -> Function:
    """Compile a function that creates and returns no array. It skips reference counting, which is most of its cost."""
    return function if config.DISABLE_JIT else cast(Function, _Kernel(function, counts_references=False))


class _Kernel(CPUDispatcher):
    """Numba asks for `compile` when Python calls the function, and for `get_call_template` when a kernel does."""

    def __init__(self, function: Callable[..., Any], *, counts_references: bool) -> None:
        options = {
            "nopython": True,
            "nogil": True,
            "error_model": "numpy",
            "no_cfunc_wrapper": True,
            "_nrt": counts_references,
        }
        super().__init__(function, targetoptions=options, pipeline_class=_WholeCompiler)
        self._cache: _Store = _Store(self)
        self._parts: dict[tuple[Any, ...], Any] = {}

    def compile(self, sig: Any) -> Any:
        file = self._cache.file(sig)
        if file.exists():
            return super().compile(sig)
        with work_clock.paused(), _turn(file):
            return super().compile(sig)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        parameters, args = self._compiler.fold_argument_types(args, kws)
        args = tuple(map(_widened, args))
        if args not in self._parts:
            self._parts[args] = self._compile_part(args)
        template = make_concrete_template(self.__name__, self.__name__, [self._parts[args].signature])
        return template, parameters, args, {}

    def get_overload(self, sig: Any) -> Any:
        return self._parts[tuple(sig)].fndesc

    def _compile_part(self, args: tuple[Any, ...]) -> Any:
        flags = compiler.Flags()
        self.targetdescr.options.parse_as_flags(flags, self.targetoptions)
        flags.no_cpython_wrapper = True
        flags.no_compile = True
        library = _Part(self.targetctx.codegen(), self.__name__)
        part = compiler.compile_extra(self.typingctx, self.targetctx, self.py_func, args, None, flags, {}, library)
        self.targetctx.insert_user_function(part.fndesc, part.fndesc, [library])
        return part


def _widened(kind: Any) -> Any:
    """A constant, an int32 and an int64 calculate alike, so one compilation serves all three."""
    kind = types.unliteral(kind)
    return types.int64 if kind == types.int32 else kind


class _Part(JITCodeLibrary):
    """The code of a kernel that another calls. It is optimised only within the whole."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Whole(JITCodeLibrary):
    """The code of a kernel that Python calls, with all its parts."""

    def _optimize_final_module(self) -> None:
        # Once LLVM knows every caller, it drops the many arrays that a function is handed and does not read.
        for function in self._final_module.functions:
            if not function.is_declaration and function.name.startswith("_ZN") and "cpython" not in function.name[:12]:
                function.linkage = "internal"
        super()._optimize_final_module()


class _WholeCompiler(compiler.Compiler):
    def compile_extra(self, func: Any) -> Any:
        self.state.library = _Whole(self.state.targetctx.codegen(), func.__name__)
        self.state.library.enable_object_caching()
        return super().compile_extra(func)


class _Store(NullCache):
    """Keeps a kernel's machine code in a file that is named after all that went into it.

    Numba's own cache goes by a file's path and age, and misses a change to a callee or a constant in another file.
    It also imports the whole compiler, and SciPy, before it loads anything. That is a quarter of a short run.
    """

    def __init__(self, owner: _Kernel) -> None:
        self._owner = owner
        self._files: dict[Any, Path] = {}

    def file(self, sig: Any) -> Path:
        if sig not in self._files:
            processor = self._owner.targetctx.codegen().magic_tuple()
            digest = code_digest(self._owner, sig, processor, config.BOUNDSCHECK, int(config.OPT))
            self._files[sig] = compiled_folder() / f"{self._owner.__name__}-{digest}.nbc"
        return self._files[sig]

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            stored = pickle.loads(self.file(sig).read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError):
            target_context.refresh()
            return None
        from numba.core.runtime import rtsys

        rtsys.initialize(target_context)
        return compiler.CompileResult._rebuild(target_context, *stored)

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # Addresses that hold only in this process.
            return
        draft = self.file(sig).with_suffix(f".{uuid4().hex}")
        with suppress(OSError):  # The run can go on without its cache.
            draft.write_bytes(serialize.dumps(cres._reduce()))
            draft.replace(self.file(sig))


@contextmanager
def _turn(file: Path) -> Iterator[None]:
    """Processes that need a kernel together wait for the first, and load what it compiled."""
    from filelock import FileLock

    _announce()
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):  # A time-out, or a file system without locks.
            stack.enter_context(FileLock(file.with_suffix(".lock"), timeout=_LONGEST_WAIT_S))
        yield


@cache
def _announce() -> None:
    """Once. A script that has set up no logging shows only warnings, and would seem to hang."""
    _log.log(logging.INFO if _log.hasHandlers() else logging.WARNING, COMPILING)
