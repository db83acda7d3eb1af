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
def _folder(package: Path) -> str:
    """Numba misses a change to a callee in another file, so all kernels of a package share one fingerprint."""
    sources = (path.read_bytes() for path in sorted(package.glob("*.py")))
    digest = hashlib.sha256(b"".join(source for source in sources if b"bdrp_sumo.compiled" in source))
    return str(cache_folder(f"compiled/{package.name}-{digest.hexdigest()[:16]}"))


def _compile(function: Function, **options: Any) -> Function:
    config: Any = numba.config
    hosts_folder = config.CACHE_DIR
    config.CACHE_DIR = _folder(Path(function.__code__.co_filename).parent)
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy", **options)(function))
    finally:
        config.CACHE_DIR = hosts_folder


def kernel(function: Function) -> Function:
    """Compile a function. It may call kernels of its own package only."""
    return _compile(function)


def hot_kernel(function: Function) -> Function:
    """Compile a function that creates and returns no array. It skips reference counting, which is most of its cost."""
    return _compile(function, _nrt=False)
