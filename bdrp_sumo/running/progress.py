"""Show how far a run has come, on standard error."""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from bdrp_sumo.model.round_counts import Counts

Show = Callable[[float, Counts], None]

_LINE_EVERY_S = 10.0


@contextmanager
def progress_display(begin_s: float, end_s: float) -> Iterator[Show]:
    """A live bar on a terminal, and elsewhere a line now and then."""
    if not sys.stderr.isatty():
        yield _Lines()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}")
    with (
        os.fdopen(os.dup(sys.stderr.fileno()), "w", errors="replace") as terminal,  # SUMO's log borrows stderr.
        Progress(
            *columns,
            console=Console(file=terminal),
            transient=True,
            refresh_per_second=4,
            redirect_stdout=sys.stdout.isatty(),
        ) as bar,
    ):
        task = bar.add_task("starting", total=end_s - begin_s if end_s < math.inf else None)
        yield lambda time_s, counts: bar.update(task, completed=time_s - begin_s, description=_text(time_s, counts))


class _Lines:
    def __init__(self) -> None:
        self._due = 0.0

    def __call__(self, time_s: float, counts: Counts) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + _LINE_EVERY_S
            print(_text(time_s, counts), file=sys.stderr, flush=True)


def _text(time_s: float, counts: Counts) -> str:
    return f"at {time_s:,.0f} s: {counts.running:,} driving, {counts.waiting:,} waiting, {counts.arrived:,} arrived"
