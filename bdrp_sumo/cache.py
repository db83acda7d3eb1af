"""Where compiled code and built scenarios are kept between runs."""

import hashlib
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from getpass import getuser
from pathlib import Path

from platformdirs import user_cache_path

COMPILING = "Compiling the planner and the traffic model, about 100 functions. Later runs skip this."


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
    sources = sorted(Path(__file__).with_name("compiled").glob("*.py"))
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources))
    return cache_folder(f"compiled/{digest.hexdigest()[:16]}").absolute()


def nothing_compiled(kernel: str = "") -> bool:
    """Of this kernel, or of any. A plain `njit` keeps its files in folders of its own, under longer names."""
    return not any(compiled_folder().rglob(f"*{kernel}-*.nbc"))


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
