"""Hand the command line to its command, and turn failures into plain messages."""

import io
import logging
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from bdrp_sumo.cli import batches, run, scenario, stored_runs
from bdrp_sumo.cli.options import UsageError
from bdrp_sumo.errors import BdrpError

_COMMANDS = {
    "compare": batches.compare_command,
    "accidents": batches.accidents_command,
    "sweep": batches.sweep_command,
    "report": stored_runs.report_command,
    "explain": stored_runs.explain_command,
    "export": stored_runs.export_command,
    "scenario": scenario.scenario_command,
    "settle": scenario.settle_command,
    "paper": batches.paper_command,
}


def main(argv: Sequence[str], *, own_process: bool = False) -> int:
    """Returns the exit status. `own_process` says that nothing else runs in this process, so that it may fork."""
    argv = list(argv)
    if own_process and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _log_to_terminal():
            if argv and argv[0] in _COMMANDS:
                return _COMMANDS[argv[0]](argv[1:])
            return run.main(argv, guarded=own_process)
    except BdrpError as error:
        print(f"Error: {error}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
    except KeyboardInterrupt as interrupt:
        print("Interrupted.", *getattr(interrupt, "__notes__", ()), file=sys.stderr)
        return 128 + getattr(interrupt, "number", signal.SIGINT)
    except BrokenPipeError:  # As under `| head`. Python would complain again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (MemoryError, OSError) as error:  # Such as a full disk, or a name that is too long.
        print(f"Error: {'The memory ran out' if isinstance(error, MemoryError) else error}.", file=sys.stderr)
        return 1


class _Terminal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + record.getMessage(), file=sys.stderr, flush=True)


@contextmanager
def _log_to_terminal() -> Iterator[None]:
    logger, handler = logging.getLogger("bdrp_sumo"), _Terminal()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
