"""Make the runs that a folder lacks, on this machine's cores or on any executor, and show how far that has come."""

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from queue import SimpleQueue
from shlex import quote
from time import monotonic
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

from bdrp_sumo.cache import COMPILING, nothing_compiled
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments import store
from bdrp_sumo.experiments.fingerprint import digest_if_any
from bdrp_sumo.experiments.orders import PlannedRun, RunOrder, check_scenarios, is_current, make_orders
from bdrp_sumo.experiments.planned_trips import check_selection
from bdrp_sumo.experiments.rivals import equilibria, plan_tunings
from bdrp_sumo.experiments.stored_plan import stored_plan
from bdrp_sumo.experiments.stored_runs import measured_rows, write_report
from bdrp_sumo.experiments.supervisor import keep_failure, supervise
from bdrp_sumo.experiments.sweep_plan import Plan
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.files import FileName, user_path
from bdrp_sumo.judging.selection import selection_of
from bdrp_sumo.model.settings import is_positive
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.results import Result, own_files
from bdrp_sumo.results.batch_folder import (
    Row,
    write_manifest,
    write_results,
)
from bdrp_sumo.results.counts import TrafficCount, write_counts
from bdrp_sumo.results.folder import fresh_folder
from bdrp_sumo.results.layout import FAILED, RUNS
from bdrp_sumo.scenarios.counts.files import counts_for
from bdrp_sumo.threads import core_count

TIME_LIMIT_S = 3600.0
_MOST_JOBS = 1024
_CONNECT_S = 5

_OnEnd = Callable[[str, str | None], None]
"""Is told a run's title, and why it failed, if it did."""


@dataclass(frozen=True, kw_only=True)
class Batch:
    """Where and how runs are made. None of this changes their results."""

    out: FileName | None = None
    jobs: int | None = None
    executor: Executor | None = None
    time_limit_s: float = TIME_LIMIT_S
    progress: bool = False

    def __post_init__(self) -> None:
        if self.jobs is not None and not (is_positive(self.jobs, whole=True) and self.jobs <= _MOST_JOBS):
            raise BdrpError(f"jobs must be a whole number from 1 to {_MOST_JOBS:,}, not {self.jobs!r}.")
        if not is_positive(self.time_limit_s):
            raise BdrpError(f"The time limit must be a number of seconds above 0, not {self.time_limit_s!r}.")
        if self.executor is not None and not hasattr(self.executor, "submit"):
            raise BdrpError(f"executor must be a concurrent.futures executor, not {self.executor!r}.")
        if self.executor is not None and self.jobs is not None:
            raise BdrpError("Give either jobs or an executor: its workers decide how many runs go at once.")

    def run(
        self, runs: Sequence[PlannedRun], kind: str, plan: Plan | None = None, **facts: Any
    ) -> tuple[Path, list[Row]]:
        """Make the runs, results.csv and the report. Returns the folder and the rows.

        The `plan` that listed the runs, and any `facts`, are stored for the report.
        """
        orders = make_orders(runs)
        check_scenarios(runs)
        counts: dict[Path, list[TrafficCount]] = {}
        if plan:
            check_selection(runs, plan["selection"])
            for config in dict.fromkeys(run.config for run in runs) if plan["counts"] else ():
                counts[config] = counts_for(plan["counts"], read_config(config, plan["sumo_args"]))
            facts |= stored_plan(plan, runs)
        tunings = plan_tunings(runs, orders)
        out = fresh_folder(kind) if self.out is None else user_path(self.out).absolute()
        listed = [{"name": order["name"], "labels": dict(run.labels)} for run, order in zip(runs, orders, strict=True)]
        manifest = {"kind": kind, **facts, "runs": listed}
        with ExitStack() as stack:
            executor = self._executor(stack)  # Entered first, so that the runs are told to stop before it waits.
            work = stack.enter_context(store.claim(out, manifest))
            stack.enter_context(_resumable(out))
            if trials := [order for tuning in tunings for order in tuning.trials]:
                self._make("Runs to tune the device", trials, executor, work)
            rivals = [tuning.decide(out) for tuning in tunings]
            untuned = {order["name"] for tuning in tunings if not tuning.chosen for order in tuning.waiting}
            for name in untuned:
                store.discard(out / RUNS / name, work)
                keep_failure(work, name, "None of the device's settings gave a result on the tuning seeds.")
            self._make("Runs", [order for order in orders if order["name"] not in untuned], executor, work)
            if rivals := rivals + equilibria(out, runs, orders):
                write_manifest(out, manifest | {"rivals": rivals})
            rows = measured_rows(out, manifest, selection_of(manifest))
            write_results(out, rows)
            made = ((run, row) for run, row in zip(runs, rows, strict=True) if row["status"] == "ok")
            _set_beside_counts({out / row["folder"]: counts.get(run.config, []) for run, row in made})
            write_report(out)
        return out, rows

    def _make(self, title: str, orders: Sequence[RunOrder], executor: Executor, work: Path) -> None:
        out, by_name, digest_of = work.parent, {order["name"]: order for order in orders}, cache(digest_if_any)
        missing = [order for order in by_name.values() if not is_current(out, order, digest_of)]
        for order in missing:
            store.discard(out / RUNS / order["name"], work)
            store.discard(out / FAILED / order["name"], work)
        display = _batch_progress(f"{title} in {out}", len(by_name), missing)
        with display if self.progress else nullcontext(lambda title, why: None) as on_end:
            _carry_out(missing, executor, work, self.time_limit_s, on_end)

    def _executor(self, stack: ExitStack) -> Executor:
        if self.executor is None:
            return stack.enter_context(ThreadPoolExecutor(self.jobs or core_count()))  # Each waits for a process.
        if hasattr(self.executor, "get_executor"):  # A Dask client.
            return self.executor.get_executor(pure=False)
        return self.executor


def _set_beside_counts(by_folder: Mapping[Path, Sequence[TrafficCount]]) -> None:
    """Those of an earlier batch go, or they would pass for this one's."""
    warnings = []
    for folder, counts in by_folder.items():
        if counts:
            warnings += write_counts(Result(folder), counts)
        elif own_files.files_of(folder, own_files.A_COUNT_TABLE):
            own_files.clear(folder, own_files.A_COUNT_TABLE)
    for warning in dict.fromkeys(warnings):
        logging.getLogger(__name__).warning(warning)


@contextmanager
def dask_client(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise BdrpError('--scheduler needs Dask. Install the extra: pip install "bdrp_sumo[dask]".') from None
    if not address.strip():
        raise BdrpError("--scheduler needs an address, such as tcp://127.0.0.1:8786.")
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # A lost scheduler is reported in the rows.
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise BdrpError(f"Cannot reach a Dask scheduler at {address}: {str(error).rstrip('.')}.") from None
    with client:
        yield client


@contextmanager
def _resumable(out: Path) -> Iterator[None]:
    note = f"Finished runs are kept. To go on, repeat the command with --out {quote(str(out))}"
    try:
        yield
    except OSError as error:
        raise BdrpError(f"Cannot write to {out}: {error.strerror or error}. {note}") from None
    except KeyboardInterrupt as interrupt:
        interrupt.add_note(note)
        raise


def _carry_out(orders: Sequence[RunOrder], executor: Executor, work: Path, time_limit_s: float, on_end: _OnEnd) -> None:
    under_way: dict[Future[str | None], RunOrder] = {}
    ended: SimpleQueue[Future[str | None]] = SimpleQueue()  # as_completed misses futures that Dask cancels.
    try:
        for order in orders:
            try:
                future = executor.submit(supervise, order, str(work), time_limit_s)
            except Exception as error:
                future = Future()
                future.set_exception(error)
            under_way[future] = order
            future.add_done_callback(ended.put)
        while under_way:
            order = under_way.pop(future := ended.get())
            if why := _why_failed(future):
                store.check_room(work)  # On a full disk every later run would fail too.
                if not (work.parent / FAILED / order["name"]).exists():
                    keep_failure(work, order["name"], why)
            on_end(order["title"], why)
    finally:
        for future in under_way:
            future.cancel()


def _why_failed(future: Future[str | None]) -> str | None:
    try:
        return future.result()
    except Exception as error:
        return f"The executor lost this run: {type(error).__name__}: {error}".removesuffix(": ")


@contextmanager
def _batch_progress(title: str, total: int, missing: Sequence[RunOrder]) -> Iterator[_OnEnd]:
    console = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)
    stored = total - len(missing)
    console.print(f"{title}: {stored} stored, {len(missing)} to make.")
    if any(map(_needs_kernels, missing)) and nothing_compiled():
        console.print(COMPILING)
    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TimeRemainingColumn()
    with Progress(*columns, console=console, transient=True, speed_estimate_period=600) as bar:
        started_s = monotonic()
        line = bar.add_task("", total=total, completed=stored)

        def on_end(run: str, why: str | None) -> None:
            bar.advance(line)
            if why or not console.is_terminal:
                done = int(bar.tasks[0].completed)
                left_s = (monotonic() - started_s) / (done - stored) * (total - done)
                left = f" (about {_duration(left_s)} left)" if done < total else ""
                console.print((f"{done}/{total} {run}{left}" + (f" failed: {why}" if why else "")).splitlines()[0])

        yield on_end


def _duration(time_s: float) -> str:
    if time_s < 90:
        return f"{max(time_s, 1):.0f} s"
    return f"{time_s / 60:.0f} min" if time_s < 5400 else f"{time_s / 3600:.1f} h"


def _needs_kernels(order: RunOrder) -> bool:
    return order["settings"]["engine"] != "sumo" or record_of(order["settings"]["strategy"]).steers
