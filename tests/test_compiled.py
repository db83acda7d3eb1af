"""Kernels are compiled once, however many processes start together."""

import os
import subprocess
import sys

SCRIPT = """
from bdrp_sumo.cache import work_clock
from bdrp_sumo.compiled import hot_kernel

@hot_kernel
def double(x):
    return 2 * x

assert double(21) == 42
print(sum(double.stats.cache_misses.values()), work_clock._paused_s > 0)
"""


def test_one_process_compiles_and_says_so_and_a_later_start_is_silent(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)

    def start():
        environment = os.environ | {"BDRP_CACHE": str(tmp_path / "cache")}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen([sys.executable, tmp_path / "script.py"], env=environment, **pipes)

    waited, compiled = sorted(process.communicate() for process in [start(), start()])
    assert (waited[0].split()[0], compiled[0].split()) == ("0", ["1", "True"])
    assert compiled[1].count("Compiling") == 1
    assert start().communicate() == ("0 False\n", "")
