"""Start and stop SUMO, inside this process or as a child, with its messages in a log."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from bdrp_sumo.engines.sumo.queries import failures
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import PlainNames, cause, chosen_binary, environment, find_binary

_LIBSUMO_IN_USE = threading.Lock()
_PORT_ATTEMPTS = 3
_PATIENCE_S = 10.0


class Sumo:
    """A SUMO of our own. `api` has TraCI's domains."""

    api: Any = None

    def __init__(self, log: Path) -> None:
        self._log_path = log
        self._log = log.open("wb", buffering=0)
        self._names = PlainNames()

    def start(self, args: list[str]) -> None:
        raise NotImplementedError

    def stop(self) -> None:
        """Let SUMO finish its outputs if it can, and leave nothing running."""
        self._names.close()
        self._log.close()

    @contextmanager
    def talking(self) -> Iterator[None]:
        """Around all calls: SUMO's messages go to the log, and its failure becomes a BdrpError."""
        try:
            with self._logging():
                yield
        except failures() as error:
            raise BdrpError(f"SUMO stopped: {self._names.restored(self._cause(error))}") from None

    def _logging(self) -> AbstractContextManager[None]:
        return nullcontext()

    def _cause(self, error: Exception) -> str:
        raise NotImplementedError

    def _read_log(self) -> str:
        return self._log_path.read_text(encoding="utf-8", errors="replace")

    def _logged_errors(self) -> str:
        log = self._read_log()
        return cause(log) if "Error: " in log else ""


def new_gui(log: Path, window_log: Path) -> Sumo:
    """sumo-gui shows its errors and warnings in its window, so they are fetched from its `error-log`."""
    return _Child(log, "sumo-gui", window_log)


def new_sumo(log: Path, *, use_traci: bool) -> Sumo:
    """libsumo where it can be had. It holds one simulation per process, and a second would silently replace that."""
    if not (use_traci or chosen_binary("sumo")):
        libsumo = _import_libsumo()
        if libsumo and not libsumo.isLoaded() and _LIBSUMO_IN_USE.acquire(blocking=False):
            try:
                return _Library(log, libsumo)
            except OSError:
                _LIBSUMO_IN_USE.release()
                raise
    return _Child(log, "sumo")


def _import_libsumo() -> Any:
    from traci import exceptions

    hosts_class = exceptions.TraCIException
    try:
        import libsumo
    except ImportError:
        return None
    exceptions.TraCIException = hosts_class  # Or the calling program's `except` would no longer catch traci's.
    return libsumo


class _Library(Sumo):
    def __init__(self, log: Path, libsumo: Any) -> None:
        super().__init__(log)
        self.api = libsumo

    def start(self, args: list[str]) -> None:
        with self.talking():
            self.api.start(["sumo", *self._names.of(args), "--remote-port", "0"])

    def stop(self) -> None:
        try:
            with self.talking():
                self.api.simulation.close()
        finally:
            _LIBSUMO_IN_USE.release()
            super().stop()

    @contextmanager
    def _logging(self) -> Iterator[None]:
        """libsumo writes to the process's own standard streams."""
        saved = {}
        try:
            for descriptor in (1, 2):
                with suppress(OSError):  # It may be closed.
                    saved[descriptor] = os.dup(descriptor)
                    os.dup2(self._log.fileno(), descriptor)
            yield
        finally:
            for descriptor, original in saved.items():
                os.dup2(original, descriptor)
                os.close(original)

    def _cause(self, error: Exception) -> str:
        logged, raised = self._logged_errors(), " ".join(str(error).split())
        if raised and raised != "Process Error" and raised not in logged:
            self._log.write(f"Error: {raised}\n".encode(errors="replace"))
            return f"{logged} {raised}".strip()
        return logged or f"see {self._log_path}."


class _Child(Sumo):
    def __init__(self, log: Path, program: str, window_log: Path | None = None) -> None:
        self._window_log, self._is_gui = window_log, window_log is not None
        self._binary = find_binary(program)
        self._process: subprocess.Popen[bytes] | None = None
        self._in_step = True  # Whether every request has had its answer.
        super().__init__(log)

    def start(self, args: list[str]) -> None:
        """Unlike `traci.start`, which relaunches SUMO 60 times on a bad option, try again only for a taken port."""
        for attempt in range(1, _PORT_ATTEMPTS + 1):
            try:
                with self.talking():
                    self._connect(self._names.of(args))
                return
            except BdrpError as error:
                if attempt == _PORT_ATTEMPTS or "listening socket" not in str(error):
                    raise
                self._log.seek(0)
                self._log.truncate()

    def _connect(self, args: list[str]) -> None:
        from sumolib.miscutils import getFreeSocketPort
        from traci.connection import Connection

        import_module("traci.main")  # It gives connections their domains, and LIBSUMO_AS_TRACI makes traci skip it.
        port = getFreeSocketPort()
        try:
            self._process = subprocess.Popen(
                [self._binary, *args, "--remote-port", str(port), "--num-clients", "1"],
                stdin=subprocess.DEVNULL,
                stdout=self._log,
                stderr=self._log,
                env=environment(),
            )
        except OSError as error:
            raise BdrpError(f"Cannot start {self._binary}: {error.strerror}.") from None
        while self.api is None:
            if self._process.poll() is not None:
                raise ConnectionError
            try:
                self.api = Connection("127.0.0.1", port, None, None, False)
            except ConnectionRefusedError:
                time.sleep(0.02)
        self.api.simulation.getTime()  # SUMO listens before it has read its files.

    @contextmanager
    def _logging(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self._in_step = False
            raise

    def stop(self) -> None:
        try:
            if self.api is not None:
                if self._in_step:
                    with suppress(*failures()):
                        self.api.close(wait=False)
                if self.api._socket is not None:
                    self.api._socket.close()  # SUMO then closes its outputs and quits.
            elif self._process:
                self._process.kill()
            self._wait(None if self._in_step and not self._is_gui else _PATIENCE_S)
        finally:
            if self._process:
                self._process.kill()
                self._process.wait()
            self._fetch_window_log()
            super().stop()

    def _fetch_window_log(self) -> None:
        if self._window_log and self._window_log.is_file():
            self._log.write(self._window_log.read_bytes())
            self._window_log = None

    def _wait(self, timeout_s: float | None) -> int | None:
        with suppress(subprocess.TimeoutExpired):
            return self._process.wait(timeout_s) if self._process else None
        return None

    def _cause(self, error: Exception) -> str:
        code = self._wait(2.0)
        self._fetch_window_log()
        if logged := self._logged_errors():
            return logged
        if code is None:
            return str(error)
        if code < 0:
            return f"it was killed by signal {-code}."
        if code == 0 and self._is_gui:
            return "its window was closed."
        last_lines = " ".join(self._read_log().splitlines()[-3:]) if code else ""
        return last_lines or f"it quit before the end, with exit code {code}."


def require_display() -> None:
    if sys.platform.startswith("linux") and not os.environ.get("DISPLAY"):
        raise BdrpError("The GUI needs a display, and DISPLAY is not set. Leave out --gui, or run under xvfb-run.")
