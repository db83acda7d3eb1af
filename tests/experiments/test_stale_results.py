"""A batch serves only current runs, and deletes only what it made."""

import os
import py_compile
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path

import pytest
import tiny

from bdrp_sumo import BdrpError, compare
from bdrp_sumo.experiments import batch, fingerprint, store
from bdrp_sumo.experiments.fingerprint import digest_if_any
from bdrp_sumo.experiments.orders import is_current, make_orders
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.results import own_files
from bdrp_sumo.running.strategy_loading import strategy_class

READER = """
import importlib, pathlib
from bdrp_sumo import Strategy
class Mine(Strategy):
    def plan(self, snapshot):
        importlib.import_module("chosen" + "_late")
        pathlib.Path("tolls.csv").read_text()
        pathlib.Path("own.log").write_text(str(snapshot.time_s))
        try:
            open("optional.toml").close()
        except FileNotFoundError:
            pass
"""


@pytest.fixture(autouse=True)
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(batch, "write_report", lambda out: None)
    yield tiny.scenario(tmp_path, tiny.flow(2))
    for name, module in list(sys.modules.items()):
        if str(vars(module).get("__file__")).startswith(str(tmp_path)):
            del sys.modules[name]


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def order(strategy="none", **settings):
    plan = {"scenarios": ["tiny.sumocfg"], "strategies": [strategy], "seeds": 1, "settings": settings}
    return make_orders(read_sweep(plan)[0])[0]


def test_a_run_is_out_of_date_when_any_file_that_it_read_or_wrote_changes():
    write({"reader.py": READER, "chosen_late.py": "", "tolls.csv": "1"})
    [row] = compare("tiny.sumocfg", strategies=["reader:Mine"], seeds=1, out="out")
    wanted = order("reader:Mine")
    write({"own.log": "Only written by the run.", "other.csv": ""})
    for file in map(Path, ("tolls.csv", "chosen_late.py", "optional.toml", f"out/{row['folder']}/tripinfo.xml")):
        assert is_current(Path("out"), wanted, digest_if_any)
        before = file.read_bytes() if file.exists() else None
        file.write_text("2")
        assert not is_current(Path("out"), wanted, digest_if_any), file
        file.unlink() if before is None else file.write_bytes(before)


@pytest.mark.parametrize("library", ["eclipse-sumo", "libsumo", "numba", "numpy", "pyproj", "scipy", "shapely"])
def test_the_version_of_a_library_is_in_a_runs_name(monkeypatch, library):
    before, version = order()["name"], metadata.version
    monkeypatch.setattr(metadata, "version", lambda name: "99.0" if name == library else version(name))
    assert order()["name"] != before


def test_included_and_avoided_files_are_in_a_runs_name():
    write({"data/routes/a.xml": '<routes><include href="../b.xml"/></routes>', "data/b.xml": "<routes/>"})
    write({"c.xml": "<routes/>", "keep-off.txt": "edge:ab"})
    Path("routes").symlink_to("data/routes")
    Path("wide.xml").write_text('<routes><include href="c.xml"/></routes>', encoding="utf-16")
    tiny.scenario(".", options={"route-files": "routes/a.xml,wide.xml"})
    names = set()
    for file in ("tiny.net.xml", "data/b.xml", "c.xml", "keep-off.txt"):
        write({file: Path(file).read_text() + "\n"})
        names.add(order(avoid=["keep-off.txt"])["name"])
    assert len(names) == 4


@pytest.mark.parametrize(
    ("name", "source", "line", "helper"),
    [
        ("mine:X", "mine.py", "from values import N", "values.py"),
        ("ideas/mine.py:X", "ideas/mine.py", "from values import N", "ideas/values.py"),
        (r"C:\ideas\mine.py:X", "C:/ideas/mine.py", "from values import N", "C:/ideas/values.py"),
        ("pack:X", "pack/__init__.py", "N = __import__('pack.va' + 'lues').values.N", "pack/values.py"),
        ("ideas/pack:X", "ideas/pack/__init__.py", "from .values import N", "ideas/pack/values.py"),
        ("pack/__init__.py:X", "pack/__init__.py", "from . import values\nN = values.N", "pack/values.py"),
        ("loose.mine:X", "loose/mine.py", "from . import values\nN = values.N", "loose/values.py"),
    ],
)
def test_an_edit_that_keeps_size_and_time_is_noticed(name, source, line, helper):
    write({source: f"{line}\nimport bdrp_sumo\nclass X(bdrp_sumo.Strategy):\n    n = N\n", helper: "N = 1"})
    py_compile.compile(helper)
    first, stat = order(name)["name"], Path(helper).stat()
    assert strategy_class(name) is strategy_class(name)
    assert strategy_class(name).n == 1
    write({helper: "N = 2"})
    os.utime(helper, ns=(stat.st_atime_ns, stat.st_mtime_ns))
    assert strategy_class(name).n == 2
    assert order(name)["name"] != first


def test_a_drive_letter_is_not_taken_for_a_module():
    with pytest.raises(BdrpError, match=r"Unknown strategy.*folder/file\.py:Class"):
        strategy_class(r"C:\ideas\mine.py")


def test_a_batch_leaves_the_users_files_in_its_folder():
    theirs = dict.fromkeys(("out/.work-notes/a", "out/.work-0123456789ab/a", "out/.lock", "out/claims.md"), "mine")
    write(theirs)
    for runs in ("a", "a", "b"):
        with store.claim(Path("out"), {"kind": "compare", "runs": [{"name": runs}]}):
            assert not [name for name in ("report.html", "figures/ours.pdf") if Path("out", name).exists()]
            theirs |= dict.fromkeys(("out/figures/mine.pdf", "out/tables/mine.csv", "out/runs/mine/a"), "mine")
            write({**theirs, "out/report.html": "", "out/figures/ours.pdf": ""})
            own_files.record(Path("out"), own_files.A_REPORT, ["report.html", "figures/ours.pdf"])
        assert {name: Path(name).read_text() for name in theirs} == theirs
    assert [path.name for path in Path("out").glob("earlier-*/figures/*")] == ["ours.pdf"]
    with pytest.raises(BdrpError, match=r"claims\.md"), store.claim(Path("out"), {"kind": "paper", "runs": []}):
        pass


def test_a_disk_that_fills_stops_the_batch_and_it_resumes():
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    assert signal.getsignal(signal.SIGXFSZ) == signal.SIG_IGN

    class Filling(ThreadPoolExecutor):
        def submit(self, function, order, *args):
            def fill_and_run():
                if order["settings"]["seed"] == 2:
                    resource.setrlimit(resource.RLIMIT_FSIZE, (900_000, limits[1]))
                return function(order, *args)

            return super().submit(fill_and_run)

    options = {"strategies": ["none"], "out": "out"}
    try:
        with Filling(1) as executor, pytest.raises(BdrpError, match=r"Cannot write to .* Finished runs are kept"):
            compare("tiny.sumocfg", seeds=9, executor=executor, **options)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    [kept] = Path("out/runs").iterdir()
    assert len(list(Path("out/failed").iterdir())) <= 2
    assert [Path("out", row["folder"]) for row in compare("tiny.sumocfg", seeds=1, **options)] == [kept]


@pytest.mark.parametrize(
    ("module", "shapes_runs"),
    [("experiments/equilibrium/assignment.py", True), ("engines/closures.py", True), ("experiments/batch.py", False)],
)
def test_an_edit_of_our_own_code_outdates_runs_only_if_it_can_change_them(module, shapes_runs, tmp_path, monkeypatch):
    assert (fingerprint.PACKAGE / module).is_file()
    monkeypatch.setattr(fingerprint, "PACKAGE", tmp_path)
    (tmp_path / module).parent.mkdir(parents=True)
    digests = set()
    for text in ("before", "after"):
        (tmp_path / module).write_text(text)
        digests.add(fingerprint.software()["bdrp_sumo"])
    assert len(digests) == 1 + shapes_runs
