"""Run and time whole processes, and supply their scenarios."""

import compileall
import os
import subprocess
import sys
import time
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import cached_property
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

import bdrp_sumo
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import environment, find_binary
from bdrp_sumo.results import Result
from bdrp_sumo.scenarios import find_config
from bdrp_sumo.scenarios.scenario_files import cached

PACKAGE = Path(bdrp_sumo.__file__).parent
NGUYEN = find_config("nguyen.sumocfg")
SEED = 1

_RSS_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024
_AS_COMMAND = ("-m", "bdrp_sumo")


class MissingScenario(Exception):
    """A case needs a scenario that the project does not ship."""


class Timed(NamedTuple):
    wall_s: float
    peak_gb: float
    output: str
    folder: Path

    @property
    def result(self) -> Result:
        return Result(self.folder / "out")


class Bench:
    """Each process starts in a new folder under `scratch`."""

    def __init__(self, scratch: Path, scenarios: Path | None, mark: Path | None) -> None:
        """`mark` is a checkout of another commit, to set beside this one."""
        self._scratch, self._scenarios = scratch, scenarios
        self.mark = mark and mark.absolute() / PACKAGE.name
        self._is_warm = False
        for package in filter(None, (PACKAGE, self.mark)):
            compileall.compile_dir(package, quiet=2)  # As pip does when it installs.

    def new_folder(self) -> Path:
        return Path(mkdtemp(dir=self._scratch))

    @cached_property
    def hankou(self) -> Path:
        if self._scenarios is None:
            raise MissingScenario("name the folder that holds hankou-rough with --scenarios.")
        config = self._scenarios.absolute() / "hankou-rough" / "run.sumocfg"
        if not config.is_file():
            raise MissingScenario(f"there is no {config}.")
        return config

    def time(self, *command: object, variables: Mapping[str, str] | None = None) -> Timed:
        folder = self.new_folder()
        with (folder / "log").open("w+", encoding="utf-8", errors="replace") as log:
            started = time.perf_counter()
            with subprocess.Popen(
                [*map(str, command)], cwd=folder, env={**os.environ, **(variables or {})}, stdout=log, stderr=log
            ) as process:
                _, status, usage = os.wait4(process.pid, 0)
                wall_s = time.perf_counter() - started
                process.returncode = os.waitstatus_to_exitcode(status)
            log.seek(0)
            output = log.read()
        if process.returncode:
            raise BdrpError(f"{Path(str(command[0])).name} ended with status {process.returncode}:\n{output[-2000:]}")
        return Timed(wall_s, usage.ru_maxrss * _RSS_UNIT_BYTES / 1e9, output, folder)

    def ours(
        self,
        config: Path,
        strategy: str,
        engine: str,
        end_s: int,
        *,
        script: str | None = None,
        variables: Mapping[str, str] | None = None,
    ) -> Timed:
        """The command, or a script that takes the same arguments. An untimed run has compiled the hot loops."""
        if not self._is_warm:
            self._is_warm = True
            self.ours(NGUYEN, "bdrp", "ctm", -1)
        start = ("-c", script) if script else _AS_COMMAND
        options = ("--strategy", strategy, "--engine", engine, "--seed", SEED, "--out", "out", "--", "--end", end_s)
        return self.time(sys.executable, *start, config, *options, variables=variables)

    def help(self) -> Timed:
        return self.time(sys.executable, *_AS_COMMAND, "--help")

    def sumo(self, config: Path, end_s: int, *options: str) -> Timed:
        """Plain SUMO, which records its trips as our runs do."""
        quiet = ("--no-step-log", "--no-warnings", "--tripinfo-output", "tripinfo.xml")
        command = (find_binary("sumo"), "-c", config, "--seed", SEED, "--end", end_s, *quiet, *options)
        return self.time(*command, variables=environment())


def city(edges: int, vehicles: int, duration_s: int) -> Path:
    """A generated city, from the cache. Another process builds it: a child's peak memory counts its parent's."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(_cached_city, edges, vehicles, duration_s).result()


def _cached_city(edges: int, vehicles: int, duration_s: int) -> Path:
    from benchmarks.city import generate_city

    def build(folder: Path) -> None:
        print(f"Building a city of {edges:,} edges with {vehicles:,} trips, once.", file=sys.stderr)
        generate_city(folder, edges=edges, vehicles=vehicles, duration_s=duration_s, seed=SEED)

    return cached(f"city-{edges}-{vehicles}-{duration_s}-{SEED}", [], build) / "city.sumocfg"
