import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.main import main
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.limits import check_size
from bdrp_sumo.inputs.settings_file import read_settings
from bdrp_sumo.inputs.xml import read_xml
from bdrp_sumo.scenarios import with_vehicles

ENDS = 'from="in" to="out"'
LATE = f'<trip id="v" depart="1700000000" {ENDS}/>'
HUGE = f'<flow id="f" begin="0" end="100" number="1000000000" {ENDS}/>'


@pytest.mark.parametrize(
    ("routes", "args", "message"),
    [
        (LATE, "", "departure at 1,700,000,000 s"),
        (LATE.replace('"1700000000"', "'1.7e9'"), "", "at most 400 days"),
        (LATE.replace("1700000000", "500:0:0:0"), "", "at most 400 days"),
        (f'<flow id="f" number="1000" period="1e6" {ENDS}/>', "", "at most 400 days"),
        (f'<interval begin="1e9" end="2e9"><flow id="f" number="1" {ENDS}/></interval>', "", "at most 400 days"),
        ("", "--end 1e9", "option end"),
        (HUGE, "", "at most 20,000,000"),
        (HUGE.replace('number="1000000000"', 'period="exp(1e7)"'), "", "at most 20,000,000"),
        ('<personFlow id="p" end="1e6" personsPerHour="1e6"/>', "", "at most 20,000,000"),
        (tiny.flow(3), "--scale 1e9", "at scale 1e\\+09"),
    ],
    ids=range(10),
)
def test_an_endless_scenario_is_refused(tmp_path, routes, args, message):
    with pytest.raises(BdrpError, match=message):
        check_size(read_config(tiny.scenario(tmp_path, routes), args.split()))


@pytest.mark.parametrize(
    ("routes", "args"),
    [
        (LATE, "--begin 1699999000"),
        (LATE, "--end 3600"),
        (f"<!-- {HUGE} -->", ""),
        (f'<flow id="f" number="1000000000" period="2" {ENDS}/>', "--end 3600"),
        (f'<flow id="f" end="7:0:0:0" number="5000000" {ENDS}/>', ""),
    ],
    ids=range(5),
)
def test_only_what_falls_within_the_run_counts(tmp_path, routes, args):
    assert check_size(read_config(tiny.scenario(tmp_path, routes), args.split())) is None


@pytest.mark.parametrize("engine", ["sumo", "ctm"])
def test_a_run_checks_its_size_first(tmp_path, engine):
    with pytest.raises(BdrpError, match="400 days"):
        bdrp_sumo.run(tiny.scenario(tmp_path, "", options={"end": 4e7}), engine=engine, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(("depth", "each"), [(400, 1), (40, 2)])
def test_includes_without_end_are_refused(tmp_path, monkeypatch, depth, each):
    monkeypatch.setattr("bdrp_sumo.inputs.xml.MOST_INCLUDES", 500)
    for level in range(depth):
        (tmp_path / f"{level}.xml").write_text("<a>" + f'<include href="{level + 1}.xml"/>' * each + "</a>")
    (tmp_path / f"{depth}.xml").write_text("<a/>")
    with pytest.raises(BdrpError, match="may include at most"):
        read_xml(tmp_path / "0.xml", lambda *_: None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("omega = " + "[" * 5000 + "]" * 5000, "20 deep"),
        ("omega" + ".a" * 1500 + " = 1", "20 deep"),
        ("min_gain_s = " + "9" * 400, "64 bits"),
        ("min_gain_s = " + "9" * 5000, "not valid TOML"),
        ("#" * 3_000_000, "larger than 2 MB"),
    ],
    ids=range(5),
)
def test_a_monstrous_settings_file_is_refused(tmp_path, text, message):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(BdrpError, match=message):
        read_settings(tmp_path / "s.toml")


def test_monstrous_numbers_and_names_get_a_message(tmp_path, capsys):
    assert main(["nguyen.sumocfg", "--set", "min_gain_s=" + "9" * 400]) == 1
    assert main(["n" * 5000]) == 1
    assert capsys.readouterr().err.count("Error: ") == 2
    with pytest.raises(BdrpError, match="from 1 to 10,000,000"):
        with_vehicles("nguyen", 10**9)
