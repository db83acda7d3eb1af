"""The built wheel, installed outside the checkout."""

import os
import runpy
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from bdrp_sumo import Result
from bdrp_sumo.cache import compiled_folder

ROOT = Path(__file__).parents[1]


def test_the_wheel_runs_a_shipped_scenario_from_a_read_only_folder(tmp_path):
    site = tmp_path / "site"
    offline = ["--no-build-isolation"] if find_spec("hatchling") else []
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", *offline, "-w", tmp_path, ROOT], check=True
    )
    wheel = next(tmp_path.glob("*.whl"))
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index", "--no-compile"]
    subprocess.run([*pip, "--target", site, wheel], check=True)
    installed = {site, *site.rglob("*")}
    sources = {path.relative_to(ROOT) for path in (ROOT / "bdrp_sumo").rglob("*.*") if "__pycache__" not in path.parts}
    assert {site / path for path in sources} <= installed
    for path in installed:
        path.chmod(path.stat().st_mode & ~0o222)

    # The wheel shares the checkout's compiled code. One small kernel is left for it to compile.
    compiled = tmp_path / "cache" / "compiled" / compiled_folder().name
    compiled.mkdir(parents=True)
    for file in set(compiled_folder().glob("*.nbc")) - set(compiled_folder().glob("_spread-*")):
        shutil.copy(file, compiled)

    environment = {name: value for name, value in os.environ.items() if name != "SUMO_HOME"}
    environment |= {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1", "BDRP_CACHE": str(tmp_path / "cache")}
    line = [
        sys.executable,
        "-m",
        "bdrp_sumo",
        "nguyen.sumocfg",
        "--strategy",
        "ssp",
        "--out",
        "out",
        "--",
        "--end",
        "9",
    ]
    try:
        subprocess.run(line, cwd=tmp_path, env=environment, check=True)
        assert {site, *site.rglob("*")} == installed  # Root could have written there all the same.
    finally:
        for path in installed:
            path.chmod(path.stat().st_mode | 0o200)
    summary = Result(tmp_path / "out").summary
    assert Path(summary["config"]).is_relative_to(site)
    assert (summary["strategy"], summary["engine"], summary["ending"]) == ("ssp", "sumo", "finished")
    assert any(compiled.glob("_spread-*.nbc")), "Compiled code belongs in the cache"


def test_the_way_in_without_sumo_leaves_out_only_its_binaries():
    names = {each.partition("==")[0] for each in runpy.run_path(ROOT / "tools" / "without_sumo.py")["requirements"]()}
    assert {"traci", "sumolib", "sumo-data"} <= names
    assert not {"eclipse-sumo", "libsumo"} & names
