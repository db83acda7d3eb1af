"""Share compiled work among the cores, where there is enough of it to pay."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

WORTH_A_THREAD = 10_000
"""Items, such as turns."""


def core_count() -> int:
    """Those that this process may use. A job on a cluster is given only some of its machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_count() -> int:
    """OMP_NUM_THREADS, which a batch sets to 1, or else one for each core."""
    asked = os.environ.get("OMP_NUM_THREADS", "")
    return max(int(asked), 1) if asked.isdecimal() else core_count()


def in_parts(work: Callable[[int, int], object], count: int, size: int = 1) -> None:
    """Call `work(first, end)` for parts of range(count). None may read what another writes, so all splits agree.

    `size` is the number of items that each stands for.
    """
    threads = min(thread_count(), count, count * size // WORTH_A_THREAD)
    if threads < 2:
        work(0, count)
        return
    ends = [count * part // threads for part in range(threads + 1)]
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(work, ends, ends[1:]))
