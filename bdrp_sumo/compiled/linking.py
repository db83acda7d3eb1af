"""Compile each kernel that Python calls as one whole.

Left to itself, Numba makes machine code and Python wrappers for every function, and again inside each of its callers.
Here only a kernel that Python calls becomes machine code. Those that it calls are parts, which are linked into it.
"""

import gc
import logging
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from numba.core import compiler, types
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import CPUDispatcher
from numba.core.typing import make_concrete_template

from bdrp_sumo.cache import COMPILING, work_clock
from bdrp_sumo.compiled.references import by_reference, mark_references
from bdrp_sumo.compiled.store import Store

_log = logging.getLogger(__name__)
_LONGEST_WAIT_S = 240.0
"""For another process, which may have been suspended."""
_TELL_EVERY_S = 5.0


class Kernel(CPUDispatcher):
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
        self._cache: Store = Store(self)
        self._parts: dict[tuple[Any, ...], Any] = {}

    def compile(self, sig: Any) -> Any:
        if self._cache.read(sig):
            return super().compile(sig)
        with work_clock.paused(), _turn(self._cache.file(sig)):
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
        _progress.count_function()
        return part


def _widened(kind: Any) -> Any:
    """A constant, an int32 and an int64 calculate alike, so one compilation serves all three."""
    kind = types.unliteral(kind)
    return types.int64 if kind == types.int32 else kind


class _Library(JITCodeLibrary):
    def add_ir_module(self, ir_module: Any) -> None:
        mark_references(ir_module, self.codegen.target_data)
        super().add_ir_module(ir_module)


class _Part(_Library):
    """The code of a kernel that another calls. It is optimised only within the whole."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Whole(_Library):
    """The code of a kernel that Python calls, with all its parts."""

    def add_ir_module(self, ir_module: Any) -> None:
        # The wrapper is long, and spends its time in calls to Python. To optimise it would gain nothing.
        for function in filter(_is_wrapper, ir_module.functions):
            function.attributes.add("noinline")
            function.attributes.add("optnone")
        super().add_ir_module(ir_module)

    def _optimize_final_module(self) -> None:
        # Once LLVM knows every caller, it drops the arguments that a function does not read.
        for function in self._final_module.functions:
            if not function.is_declaration and function.name.startswith("_ZN") and not _is_wrapper(function):
                function.linkage = "internal"
        super()._optimize_final_module()


def _is_wrapper(function: Any) -> bool:
    """Whether it is the function that unpacks Python's arguments."""
    return function.name.startswith("_ZN7cpython")


class _WholeCompiler(compiler.Compiler):
    def compile_extra(self, func: Any) -> Any:
        given = self.state.args
        self.state.args = tuple(map(by_reference, given))
        self.state.library = _Whole(self.state.targetctx.codegen(), func.__name__)
        self.state.library.enable_object_caching()
        whole = super().compile_extra(func)
        _progress.count_function()
        return whole._replace(signature=whole.signature.replace(args=given))


@contextmanager
def _turn(file: Path) -> Iterator[None]:
    """Processes that need a kernel together wait for the first, and load what it compiled."""
    from filelock import FileLock

    _progress.begin()
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):  # A time-out, or a file system without locks.
            stack.enter_context(FileLock(file.with_suffix(".lock"), timeout=_LONGEST_WAIT_S))
        if gc.isenabled():  # Numba makes millions of objects, and keeps most.
            gc.disable()
            stack.callback(gc.enable)
        yield


class _Progress:
    """Says that compiling has begun, and every few seconds how far it has come."""

    def __init__(self) -> None:
        self._functions = 0
        self._told_s: float | None = None

    def begin(self) -> None:
        if self._told_s is None:
            self._tell(COMPILING)

    def count_function(self) -> None:
        self._functions += 1
        if self._told_s is not None and time.monotonic() - self._told_s > _TELL_EVERY_S:
            self._tell(f"  functions compiled: {self._functions}")

    def _tell(self, news: str) -> None:
        """A script that has set up no logging shows only warnings, and would seem to hang."""
        _log.log(logging.INFO if _log.hasHandlers() else logging.WARNING, news)
        self._told_s = time.monotonic()


_progress = _Progress()
