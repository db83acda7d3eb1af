"""Kernels are compiled once for each version of their code, wherever it lies and however many processes start."""

import os
import signal
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import pytest
import tiny

from bdrp_sumo import Settings
from bdrp_sumo.compiled import KNOWS_NUMBA, kernel
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.planning.auction import hold_auctions
from bdrp_sumo.planning.bdrp import ForecastBdrp
from bdrp_sumo.planning.bdrp_paper import PaperBdrp
from bdrp_sumo.running.interrupts import Interrupted, interruptible

pytestmark = pytest.mark.skipif(not KNOWS_NUMBA, reason="Another Numba compiles and caches in its own way.")

SCRIPT = """
from bdrp_sumo.cache import work_clock
from bdrp_sumo.compiled import hot_kernel

@hot_kernel
def double(x):
    return 2 * x

assert double(21) == 42
print(sum(double.stats.cache_misses.values()), work_clock._paused_s > 0)
"""
KERNELS = """
import numpy as np
from typing import NamedTuple
from numba.extending import register_jitable
from bdrp_sumo.compiled import hot_kernel

FACTOR, TABLE, UNREAD = 2, np.arange(3), 0

class Pair(NamedTuple):
    low: int
    high: int = 7

@register_jitable
def plain(x):
    return x + TABLE[1]

@hot_kernel
def inner(x, scale=3):
    "Words."
    return FACTOR * plain(x) * scale * Pair(x, 1).high

@hot_kernel
def outer(x):
    return inner(x) - 1

@hot_kernel
def apart(x):
    return x
"""


def test_one_process_compiles_and_says_so_and_a_later_start_elsewhere_is_silent(tmp_path):
    def start(folder):
        script = tmp_path / folder / "script.py"
        script.parent.mkdir()
        script.write_text(SCRIPT)
        environment = os.environ | {"BDRP_CACHE": str(tmp_path / "cache")}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen([sys.executable, script], env=environment, **pipes)

    waited, compiled = sorted(process.communicate() for process in [start("one"), start("two")])
    assert (waited[0].split()[0], compiled[0].split()) == ("0", ["1", "True"])
    assert compiled[1].count("Compiling") == 1
    assert start("three").communicate() == ("0 False\n", "")

    (file,) = (tmp_path / "cache").rglob("*.nbc")
    whole = file.read_bytes()
    file.write_bytes(whole[:1000] + bytes(1000) + whole[2000:])
    assert start("damaged").communicate()[0] == "1 True\n"


def test_another_numba_compiles_into_the_same_cache_even_with_its_jit_disabled(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(f"import numba\nnumba.__version__ = '0.99.0'{KERNELS}print(outer(1), numba.config.DISABLE_JIT)")
    environment = os.environ | {"BDRP_CACHE": str(tmp_path / "cache"), "NUMBA_DISABLE_JIT": "1"}
    assert subprocess.check_output([sys.executable, script], env=environment, text=True) == "11 True\n"
    assert any((tmp_path / "cache").rglob("script.outer-*.nbc"))


def test_ctrl_c_where_python_can_raise_nothing_is_silent_and_remembered(monkeypatch):
    class Finalised:
        def __del__(self):
            signal.raise_signal(signal.SIGTERM)

    printed = []
    monkeypatch.setattr(sys, "unraisablehook", printed.append)
    with interruptible() as interrupts:
        Finalised()
    assert printed == []
    with pytest.raises(Interrupted):
        interrupts.check()


def test_a_second_process_compiles_the_very_auction_that_bdrp_holds(tmp_path):
    subprocess.run([sys.executable, "-m", "bdrp_sumo.running.compile_ahead"], check=True)
    network = read_network(tiny.scenario(tmp_path).with_name("tiny.net.xml"))
    for kind in (PaperBdrp, ForecastBdrp):
        kind(network, Settings())
    assert len(hold_auctions.signatures) == 1


def files(source, argument=1):
    """Where the machine code of `outer` and of `apart` would be kept."""
    module = {"__name__": "kernels"}
    exec(source, module)
    return [module[name]._cache.file((module[name].typeof_pyval(argument),)) for name in ("outer", "apart")]


@pytest.mark.parametrize(
    ("old", "new", "compiles"),
    [
        ("FACTOR * plain", "FACTOR + plain", True),
        ("x + TABLE", "x - TABLE", True),
        ("= 2, np", "= 2.0, np", True),
        ("arange(3)", "arange(1, 4)", True),
        ("scale=3", "scale=4", True),
        ("low: int\n    high: int = 7", "high: int\n    low: int = 7", True),
        ("(3), 0", "(3), 1", False),
        ("Words.", "Other words.", False),
        ("\nFACTOR", "\n# A comment.\nFACTOR", False),
    ],
)
def test_an_edit_compiles_just_the_kernels_that_it_bears_on(old, new, compiles):
    assert old in KERNELS
    outer, apart = files(KERNELS)
    new_outer, new_apart = files(KERNELS.replace(old, new))
    assert (new_outer != outer) == compiles
    assert new_apart == apart


def test_other_fields_in_an_argument_and_checks_of_indices_are_kept_apart(monkeypatch):
    def given(*fields):
        records = np.zeros(1, [(name, "f8") for name in fields[2:]])
        return files(KERNELS, NamedTuple("Given", [(name, object) for name in fields[:2]])(1, records))[0]

    found = {given("a", "b", "c", "d"), given("b", "a", "c", "d"), given("a", "b", "d", "c")}
    monkeypatch.setattr("numba.core.config.BOUNDSCHECK", "another value")
    assert len(found | {given("a", "b", "c", "d")}) == 4


class Inner(NamedTuple):
    values: np.ndarray
    negate: bool


class Outer(NamedTuple):
    scale: float
    inner: Inner


@kernel
def _signed(inner):
    inner.values[0] = -inner.values[0] if inner.negate else inner.values[0]
    return inner.values


@kernel
def _scaled(outer):
    outer.inner.values[0] *= outer.scale
    return _signed(outer.inner)


def test_a_tuple_that_goes_by_its_address_keeps_its_values_and_leaks_no_array():
    values = np.ones(1)
    references = sys.getrefcount(values)
    assert _scaled(Outer(3.0, Inner(values, True))).tolist() == [-3.0]
    assert _scaled(Outer(2.0, Inner(values, False))).tolist() == [-6.0]
    assert sys.getrefcount(values) == references


def test_a_wrong_index_in_a_called_kernel_is_an_error_when_indices_are_checked(monkeypatch):
    monkeypatch.setattr("numba.core.config.BOUNDSCHECK", 1)
    with pytest.raises(IndexError):
        _second(Inner(np.ones(1), False))


@kernel
def _second(inner):
    return _item(inner, 1)


@kernel
def _item(inner, index):
    return inner.values[index]
