"""Drive a headless Chromium through its DevTools pipe, for the replay's picture and tests."""

import base64
import json
import os
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
_FLAGS = (
    "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update "
    "disable-sync hide-scrollbars remote-debugging-pipe"
)


class Tab:
    """`events` holds all that the page has reported since it was opened."""

    def __init__(self, pipe: socket.socket) -> None:
        self.events: list[dict[str, Any]] = []
        self._pipe, self._unread = pipe, b""
        self._session: dict[str, str] = {}
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.send(f"{domain}.enable")

    def send(self, method: str, **params: Any) -> dict[str, Any]:
        self._pipe.sendall(json.dumps({"id": 1, "method": method, "params": params, **self._session}).encode() + b"\0")
        while "id" not in (message := self._read()):
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return message["result"]

    def open(self, page: Path, width: int, height: int, *, phone: bool = False, still: bool = True) -> None:
        """With `still`, the reader has asked for reduced motion."""
        self.events.clear()
        size = {"width": width, "height": height, "deviceScaleFactor": 1 + phone, "mobile": phone}
        self.send("Emulation.setDeviceMetricsOverride", **size)
        self.send("Emulation.setTouchEmulationEnabled", enabled=phone)
        motion = {"name": "prefers-reduced-motion", "value": "reduce" if still else "no-preference"}
        self.send("Emulation.setEmulatedMedia", features=[motion])
        self.send("Page.navigate", url=page.absolute().as_uri())
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self._read()

    def run(self, script: str) -> Any:
        """The value of this JavaScript, once the page has drawn what was asked of it so far."""
        drawn = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
        self.send("Runtime.evaluate", expression=drawn, awaitPromise=True)
        answer = self.send("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["result"].get("description"))
        return answer["result"].get("value")

    def screenshot(self) -> bytes:
        self.run("")
        return base64.b64decode(self.send("Page.captureScreenshot", optimizeForSpeed=True)["data"])

    def _read(self) -> dict[str, Any]:
        while b"\0" not in self._unread:
            if not (more := self._pipe.recv(1 << 20)):
                raise RuntimeError("Chromium has ended.")
            self._unread += more
        text, _, self._unread = self._unread.partition(b"\0")
        message = json.loads(text)
        if "id" not in message:
            self.events.append(message)
        return message


@contextmanager
def chromium() -> Iterator[Tab]:
    flags = [f"--{flag}" for flag in _FLAGS.split()] + ["--no-sandbox"] * (os.geteuid() == 0)
    ours, theirs = socket.socketpair()
    ours.settimeout(120)
    with ours, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        # Chromium reads descriptor 3 and writes 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4<&0', "sh", str(BROWSER), *flags, f"--user-data-dir={profile}"]
        with theirs:
            quiet = subprocess.DEVNULL
            browser = subprocess.Popen(command, stdin=theirs.fileno(), stdout=quiet, stderr=quiet)
        try:
            yield Tab(ours)
        finally:
            browser.terminate()
            browser.wait()
