"""Compile hot loops with Numba, once per version of their source."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from typing import Any, TypeVar, cast

import numba

from bdrp_sumo.cache import COMPILING, compiled_folder, work_clock

Function = TypeVar("Function", bound=Callable[..., Any])

_log = logging.getLogger(__name__)
_LONGEST_WAIT_S = 240.0
"""For another process, which may have been suspended."""
_thread = threading.local()


class _NotCachedError(Exception):
    """A kernel has to be compiled, and it is not yet this process's turn."""


def _compile(function: Function, *, counts_references: bool) -> Function:
    config: Any = numba.config
    hosts_folder, config.CACHE_DIR = config.CACHE_DIR, str(compiled_folder())
    try:
        options: dict[str, Any] = {"cache": True, "nogil": True, "error_model": "numpy", "_nrt": counts_references}
        dispatcher = numba.njit(**options)(function)
    finally:
        config.CACHE_DIR = hosts_folder
    if hasattr(getattr(dispatcher, "_cache", None), "_load_overload"):
        _take_over_cache(dispatcher, counts_references=counts_references)
    return cast(Function, dispatcher)


def _take_over_cache(dispatcher: Any, *, counts_references: bool) -> None:
    """Load cached code lightly, and compile what is missing in one process at a time.

    Before it loads cached code, Numba imports its whole compiler, and SciPy. That is a quarter of a short run.
    """
    store, load_or_compile = dispatcher._cache, dispatcher.compile

    def load(signature: Any, context: Any) -> Any:
        if counts_references:
            from numba.core.runtime import rtsys

            rtsys.initialize(context)
        found = None
        with suppress(OSError):
            found = store._load_overload(signature, context)
        if found is None:
            if not getattr(_thread, "has_turn", False):
                raise _NotCachedError
            context.refresh()
        return found

    def compile_in_turn(signature: Any) -> Any:
        with suppress(_NotCachedError):
            return load_or_compile(signature)
        with work_clock.paused(), _turn():
            return load_or_compile(signature)

    store.load_overload, dispatcher.compile = load, compile_in_turn


@contextmanager
def _turn() -> Iterator[None]:
    """Processes that start together wait for the first, and load what it compiled."""
    from filelock import FileLock

    _announce()
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):  # A time-out, or a file system without locks.
            stack.enter_context(FileLock(compiled_folder() / "compiling.lock", timeout=_LONGEST_WAIT_S))
        _thread.has_turn = True
        stack.callback(setattr, _thread, "has_turn", False)
        yield


@cache
def _announce() -> None:
    """Once. A script that has set up no logging shows only warnings, and would seem to hang."""
    _log.log(logging.INFO if _log.hasHandlers() else logging.WARNING, COMPILING)


def kernel(function: Function) -> Function:
    """Compile a function of the planner or the traffic model."""
    return _compile(function, counts_references=True)


def hot_kernel(function: Function) -> Function:
    """Compile a function that creates and returns no array. It skips reference counting, which is most of its cost."""
    return _compile(function, counts_references=False)
