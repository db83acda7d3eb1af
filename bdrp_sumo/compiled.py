"""Compile hot loops with Numba, once per version of their source."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from bdrp_sumo.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _folder() -> str:
    """Numba misses a change to a callee or a constant in another file, so all kernels share one fingerprint."""
    package = Path(__file__).parent
    sources = sorted(path for part in ("model", "planning", "traffic") for path in (package / part).rglob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources))
    return str(cache_folder(f"compiled/{digest.hexdigest()[:16]}"))


def _compile(function: Function, *, counts_references: bool) -> Function:
    config: Any = numba.config
    hosts_folder, config.CACHE_DIR = config.CACHE_DIR, _folder()
    try:
        options: dict[str, Any] = {"cache": True, "error_model": "numpy", "_nrt": counts_references}
        dispatcher = numba.njit(**options)(function)
    finally:
        config.CACHE_DIR = hosts_folder
    _load_lightly(dispatcher, counts_references=counts_references)
    return cast(Function, dispatcher)


def _load_lightly(dispatcher: Any, *, counts_references: bool) -> None:
    """Before it loads cached code, Numba imports its whole compiler, and SciPy. That is a quarter of a short run."""
    store: Any = getattr(dispatcher, "_cache", None)
    if not hasattr(store, "_load_overload"):
        return

    def load(signature: Any, context: Any) -> Any:
        if counts_references:
            from numba.core.runtime import rtsys

            rtsys.initialize(context)
        try:
            return store._load_overload(signature, context)
        except OSError:
            return None

    store.load_overload = load


def kernel(function: Function) -> Function:
    """Compile a function of the planner or the traffic model."""
    return _compile(function, counts_references=True)


def hot_kernel(function: Function) -> Function:
    """Compile a function that creates and returns no array. It skips reference counting, which is most of its cost."""
    return _compile(function, counts_references=False)
