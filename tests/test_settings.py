"""Settings from files and flags, and the page that lists them."""

import json
import math
import runpy
from dataclasses import fields
from pathlib import Path

import pytest

from bdrp_sumo import BdrpError, Incident, Settings
from bdrp_sumo.cli.options import Parser, add_settings, changes_from
from bdrp_sumo.inputs.settings_file import parse_settings, read_settings, settings_from, settings_to_dict

FILE = 'version = 1\nomega = 0.25\nseed = 4\nexclude_types = ["büs"]\n[[incidents]]\nwhere = "-1#2"\nend_s = 00:10:00\n'


def test_the_manuals_table_is_current():
    tool = runpy.run_path(str(Path(__file__).parents[1] / "tools" / "settings_table.py"))
    assert tool["PAGE"].read_text(encoding="utf-8") == tool["current_page"](), "Run tools/settings_table.py"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    (tmp_path / "s.toml").write_text(FILE, encoding=encoding, newline=newline)
    incidents = (Incident(where="-1#2", end_s=600),)
    expected = {"omega": 0.25, "seed": 4, "exclude_types": ("büs",), "incidents": incidents}
    assert read_settings(tmp_path / "s.toml") == expected


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("version = 2", "newer bdrp_sumo"),
        ("version = true", "version must be 1"),
        ("omega = ", "not valid TOML"),
        ("Omega = 1", "Did you mean 'omega'"),
        ("omega = '1'", "omega must be a number"),
        ("omega = nan", "omega must be between"),
        ("incidents = 3", "list of incidents"),
        ("[[incident]]\nwhere = 'a'", "Did you mean 'incidents'"),
        ("[[incidents]]\nwhere = 12", "as text"),
        ("[[incidents]]\nwhere = 'a'\nbegin_s = 9\nend_s = 3", "after begin_s"),
        ("[[incidents]]\nwhere = 'a'\nbegin_s = '7:75'", "such as 15:30"),
        ("[[incidents]]\nwhere = 'a'\nspeed_ms = -1", "speed_ms"),
        ("[[incidents]]\nwhere = 'a'\nannounced = 'no'", "true or false"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, text, named):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(BdrpError, match=f"s.toml.*{named}"):
        read_settings(tmp_path / "s.toml")


def test_flags_win_over_set_and_set_over_the_file(tmp_path):
    (tmp_path / "s.toml").write_text(FILE, encoding="utf-8")
    parser = Parser()
    add_settings(parser)
    line = "--omega 1 --set omega=0 --set seed=none --incident -a=b:c@d_0,begin_s=1:00:00,speed_ms=2,announced=no"
    assert changes_from(parser.parse([*line.split(), "--settings", str(tmp_path / "s.toml")]))[0] == {
        "omega": 1,
        "seed": None,
        "exclude_types": ("büs",),
        "incidents": (
            Incident(where="-1#2", end_s=600),
            Incident(where="-a=b:c@d_0", begin_s=3600, end_s=math.inf, speed_ms=2, announced=False),
        ),
    }


def test_every_setting_can_be_typed():
    typed = {each.name: "" if each.default == () else str(each.default) for each in fields(Settings)}
    assert settings_from(parse_settings(typed)) == Settings()


def test_settings_survive_strict_json():
    settings = Settings(seed=1, include_types=("a",), incidents=(Incident(where="x"),))
    assert settings_from(json.loads(json.dumps(settings_to_dict(settings), allow_nan=False))) == settings
