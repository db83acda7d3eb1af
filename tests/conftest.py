import gc
import os
import signal
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).parent
QUICK = """
    test_structure.py test_settings.py promises/test_surface.py promises/test_api_reference.py
    model/test_settings_limits.py inputs/test_config.py inputs/test_net.py inputs/test_closures.py
    engines/test_ctm_theory.py engines/test_sumo_routes.py
    planning/test_auction.py planning/test_paths.py planning/test_forecast.py planning/test_surcharge.py
    results/test_result_files.py reports/test_report_statistics.py experiments/test_sweep_files.py
    scenarios/test_trip_table.py
"""
"""The files that `pytest -m quick` runs."""

sys.path.insert(0, str(TESTS))  # Any test can `import tiny`.
os.environ["BDRP_OVERPASS_URL"] = "off"  # No test downloads a map.
# A background job starts with Ctrl-C ignored, and the programs that tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
gc.set_threshold(50_000)  # As the command does. The libraries make many objects that never die.


def pytest_collection_modifyitems(items):
    quick = {(TESTS / name).resolve(strict=True) for name in QUICK.split()}
    for item in items:
        if item.path.resolve() in quick:
            item.add_marker(pytest.mark.quick)


@pytest.fixture(scope="session")
def shared():
    """The folder of real scenarios and maps that BDRP_SHARED names."""
    folder = os.environ.get("BDRP_SHARED")
    if not folder or not Path(folder).is_dir():
        pytest.skip("BDRP_SHARED does not name a folder of real scenarios")
    return Path(folder)


@pytest.fixture(scope="session")
def _warm_start():
    from warm_runs import serving

    with serving() as start:
        yield start


@pytest.fixture
def warm_runs(request, monkeypatch):
    """The runs of a batch skip their imports. See warm_runs.py."""
    if sys.platform == "linux":  # Elsewhere it is not safe to fork without starting a new program.
        monkeypatch.setattr("bdrp_sumo.experiments.supervisor._START", request.getfixturevalue("_warm_start"))


@pytest.fixture(autouse=True)
def _forget_own_modules(tmp_path_factory):
    """Two tests may each write a toll.py, and the second must not be given the first one's."""
    before = set(sys.modules)
    yield
    for name in sys.modules.keys() - before:
        if str(getattr(sys.modules[name], "__file__", "")).startswith(str(tmp_path_factory.getbasetemp())):
            del sys.modules[name]
