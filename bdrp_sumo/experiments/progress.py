"""Show how far a batch has come, on standard error."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

from bdrp_sumo.cache import COMPILING, nothing_compiled
from bdrp_sumo.experiments.orders import RunOrder

OnEnd = Callable[[str, str | None], None]
"""Is told a run's title, and why it failed, if it did."""


@contextmanager
def batch_progress(title: str, total: int, missing: Sequence[RunOrder]) -> Iterator[OnEnd]:
    console = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)
    stored = total - len(missing)
    console.print(f"{title}: {stored} stored, {len(missing)} to make.")
    if any(map(_needs_kernels, missing)) and nothing_compiled():
        console.print(COMPILING)
    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TimeRemainingColumn()
    with Progress(*columns, console=console, transient=True, speed_estimate_period=600) as bar:
        line = bar.add_task("", total=total, completed=stored)

        def on_end(run: str, why: str | None) -> None:
            bar.advance(line)
            if why or not console.is_terminal:
                news = f"{bar.tasks[0].completed:.0f}/{total} {run}" + (f" failed: {why}" if why else "")
                console.print(news.splitlines()[0])

        yield on_end


def _needs_kernels(order: RunOrder) -> bool:
    return order["settings"]["engine"] != "sumo" or order["settings"]["strategy"] not in ("none", "device")
