"""Where compiled code and built scenarios are kept between runs."""

import hashlib
import os
import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from getpass import getuser
from pathlib import Path

from platformdirs import user_cache_path

COMPILING = "Compiling the planner and the traffic model. It takes about a minute, and later runs skip it."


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
    """Numba misses a change to a callee or a constant in another file, so all kernels share one fingerprint."""
    package = Path(__file__).parent
    texts = {path: path.read_bytes() for path in sorted(package.rglob("*.py"))}
    kernels = b"".join(text for text in texts.values() if b"\nfrom bdrp_sumo.compiled import" in text)
    imported = {
        package / f"{name.decode().replace('.', '/')}.py" for name in re.findall(rb"bdrp_sumo\.([\w.]+) ", kernels)
    }
    checks = os.environ.get("NUMBA_BOUNDSCHECK", "").encode()  # Nor does it tell checked code from unchecked.
    digest = hashlib.sha256(
        checks + os.fsencode(package) + kernels + b"".join(texts[path] for path in texts if path in imported)
    )
    return cache_folder(f"compiled/{digest.hexdigest()[:16]}").absolute()


def nothing_compiled() -> bool:
    return not any(compiled_folder().rglob("*.nbi"))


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
