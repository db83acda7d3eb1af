"""Each strategy does what its record says."""

import sys

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import BdrpError, Settings
from bdrp_sumo.experiments.rivals import DEVICE_SETTINGS
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.model.strategies import BUILT_IN, DEVICE, MESSAGE_SETTINGS, READ_BY_SOME, STRATEGIES, record_of

ONLY_COPY = ("dataclasses", "bdrp_sumo.model.settings", "bdrp_sumo.inputs.settings_file")
SWITCHED_ON = {"latency_s": 1.0, "position_noise_m": 1.0, "message_loss": 0.01}


@pytest.fixture
def config(tmp_path):
    return str(tiny.scenario(tmp_path, tiny.flow(5)))


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_run_reads_the_settings_of_its_record_and_no_others(config, tmp_path, monkeypatch, name):
    given = Settings(strategy=name, engine="sumo", **SWITCHED_ON)
    values = dict(vars(given))
    read = set()

    def spy(settings, setting):
        value = object.__getattribute__(settings, setting)
        reader = sys._getframe(1).f_globals["__name__"]
        if setting in READ_BY_SOME and value == values[setting] and reader not in ONLY_COPY:
            read.add(setting)
        return value

    monkeypatch.setattr(Settings, "__getattribute__", spy)
    bdrp_sumo.run(config, out=tmp_path / "out", settings=given)
    assert read == set(STRATEGIES[name].reads)
    assert STRATEGIES[name].steers == read.issuperset(MESSAGE_SETTINGS)


def test_tuning_sets_all_that_the_device_reads():
    assert {tuple(changes) for changes in DEVICE_SETTINGS.values()} == {DEVICE.reads}


def test_a_variant_has_the_record_of_its_strategy_and_a_users_may_read_anything():
    assert record_of("device@device_period_s=5") is DEVICE
    assert record_of("toll:Toll").steers
    assert not any(map(record_of("toll:Toll@omega=1").ignores, READ_BY_SOME))


def test_a_variant_without_effect_is_refused(config):
    with pytest.raises(BdrpError, match="k_paths has no effect on ssp"):
        read_sweep({"scenarios": [config], "strategies": ["ssp@k_paths=2"]})
