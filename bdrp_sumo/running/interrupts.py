"""Turn Ctrl-C and requests to terminate into one exception, so that a run can put its results in order."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

STOP_SIGNALS = tuple(getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name))

_ECHO_S = 1.0
"""One request can arrive twice: from the terminal, and passed on by a parent process."""


class Interrupted(KeyboardInterrupt):
    """A signal asked the process to stop."""

    def __init__(self, number: int) -> None:
        super().__init__()
        self.number = number


class Interrupts:
    """A signal handler that remembers, because foreign code can swallow what a handler raises."""

    def __init__(self) -> None:
        self.number: int | None = None
        self._heard_at = -_ECHO_S

    def __call__(self, number: int, _: FrameType | None) -> None:
        if time.monotonic() - self._heard_at >= _ECHO_S:
            self.number, self._heard_at = number, time.monotonic()
            raise Interrupted(number)

    def check(self) -> None:
        if self.number is not None:
            raise Interrupted(self.number)


@contextmanager
def interruptible() -> Iterator[Interrupts]:
    """Handle the stop signals, except those that the host program handles or ignores."""
    interrupts = Interrupts()
    before = {number: signal.getsignal(number) for number in STOP_SIGNALS}
    unhandled = [number for number in before if before[number] in (signal.SIG_DFL, signal.default_int_handler)]
    taken = unhandled if threading.current_thread() is threading.main_thread() else []
    report = sys.unraisablehook

    def report_others(lost: Any) -> None:
        """Python prints what is raised in a finaliser or in a callback from C, such as the compiler's, and goes on."""
        if not isinstance(lost.exc_value, Interrupted):
            report(lost)

    for number in taken:
        signal.signal(number, interrupts)
        sys.unraisablehook = report_others
    try:
        yield interrupts
    finally:
        for number in taken:
            signal.signal(number, before[number])
            sys.unraisablehook = report


def why_it_died(status: int) -> str:
    """For whoever watches a run's process, and finds it gone without a result."""
    how = f"signal {-status} ({signal.strsignal(-status)})" if status < 0 else f"status {status}"
    return f"SUMO or the planner crashed: the run's process ended with {how}."
