"""Shorten a first run: while it compiles the forecast, a second process compiles the auction."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bdrp_sumo.cache import nothing_compiled
from bdrp_sumo.threads import thread_count


@contextmanager
def auction_compiling(wanted: bool) -> Iterator[None]:
    """The other process only fills the cache. Whatever it has not finished, the run compiles for itself."""
    if not wanted or thread_count() < 2 or not nothing_compiled("hold_auctions"):
        yield
        return
    command, quiet = [sys.executable, "-m", __name__], subprocess.DEVNULL
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=quiet, stderr=quiet) as helper:
        try:
            yield
        finally:
            helper.kill()


def _compile_auction() -> None:
    """The published method holds the same auction, and has no forecast to compile first."""
    from bdrp_sumo.inputs.config import read_config
    from bdrp_sumo.inputs.net import read_network
    from bdrp_sumo.model.settings import Settings
    from bdrp_sumo.planning.bdrp_paper import PaperBdrp
    from bdrp_sumo.scenarios import find_config

    config = read_config(find_config("nguyen.sumocfg"))
    PaperBdrp(read_network(config.net_files), Settings())


if __name__ == "__main__":
    _compile_auction()
