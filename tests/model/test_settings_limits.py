"""Settings refuse what makes no sense, and name the setting."""

import math
from dataclasses import fields

import numpy as np
import pytest

from bdrp_sumo import BdrpError, Incident, Settings

NUMBERS = [setting for setting in fields(Settings) if math.isfinite(setting.metadata["low"])]


@pytest.mark.parametrize("setting", NUMBERS, ids=lambda setting: setting.name)
def test_every_number_keeps_to_its_range(setting):
    low, high = setting.metadata["low"], setting.metadata["high"]
    for value in filter(math.isfinite, (low, high)):
        assert getattr(Settings(**{setting.name: value}), setting.name) == value
    for value in (low - 1, high + 1, math.nan, "1", True, [1]):
        with pytest.raises(BdrpError, match=setting.name):
            Settings(**{setting.name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("engine", "meso"),
        ("strategy", 3),
        ("omega", None),
        ("k_paths", 2.5),
        ("device_per_turn", "yes"),
        ("include_types", [1]),
        ("incidents", ["ab"]),
    ],
)
def test_a_value_of_the_wrong_kind_is_named(name, value):
    with pytest.raises(BdrpError, match=name):
        Settings(**{name: value})


def test_values_take_the_setting_s_own_type():
    incident = Incident(where="ab")
    given = Settings(seed=np.int64(3), omega=1, include_types="taxi", incidents=[incident])
    assert given == Settings(seed=3, omega=1.0, include_types=("taxi",), incidents=(incident,))
    assert (type(given.seed), type(given.omega)) == (int, float)
