"""Compile hot loops with Numba, once per version of their code.

`linking` compiles and loads them far sooner than Numba does by itself, but reaches into it. So it serves only the
version that it was written for, and any other gets a plain `njit`.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import config, event

from bdrp_sumo.cache import compiled_folder

Function = TypeVar("Function", bound=Callable[..., Any])

KNOWS_NUMBA = numba.__version__.startswith("0.68.")


def kernel(function: Function) -> Function:
    """Compile a function of the planner or the traffic model."""
    return cast(Function, _compiled(function, counts_references=True))


def hot_kernel(function: Function) -> Function:
    """Compile a function that creates and returns no array. It skips reference counting, which is most of its cost."""
    return cast(Function, _compiled(function, counts_references=False))


def _compiled(function: Callable[..., Any], *, counts_references: bool) -> Any:
    if KNOWS_NUMBA:
        from bdrp_sumo.compiled.linking import Kernel

        return Kernel(function, counts_references=counts_references)
    users = config.CACHE_DIR, config.DISABLE_JIT
    config.CACHE_DIR = str(compiled_folder())
    config.DISABLE_JIT = False
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    finally:
        config.CACHE_DIR, config.DISABLE_JIT = users


class _CompileAnyway(event.Listener):
    """Kernels do not run as plain Python. So NUMBA_DISABLE_JIT holds only for the user's own code."""

    def __init__(self) -> None:
        self._depth = 0

    def on_start(self, _: Any) -> None:
        self._depth += 1
        config.DISABLE_JIT = False

    def on_end(self, _: Any) -> None:
        self._depth -= 1
        config.DISABLE_JIT = self._depth == 0


if config.DISABLE_JIT:
    event.register("numba:compiler_lock", _CompileAnyway())
