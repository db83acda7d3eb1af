import gzip
import math
from xml.etree import ElementTree

import pytest
import tiny

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.sumo_options import INPUT_FILES, OUTPUT_FILES, long_name
from bdrp_sumo.inputs.sumo_programs import run_tool


def test_defaults_are_sumos(tmp_path):
    config = read_config(tiny.scenario(tmp_path))
    assert (config.begin_s, config.end_s, config.scale, config.seed) == (0, math.inf, 1, 23423)
    assert (config.net_file, config.additional_files) == (tmp_path / "tiny.net.xml", ())


def test_every_spelling_of_a_config(tmp_path, monkeypatch):
    tiny.scenario(tmp_path)
    (tmp_path / "a b.xml").write_text("<routes/>")
    monkeypatch.setenv("NET", "tiny")
    text = """<c><input><n v="${NET}.net.xml"/><routes value="tiny.rou.xml, a%20b.xml"/></input>
        <b>0:01:00</b><end value="1:00:00:00"/><srand value="4"/></c>"""
    (tmp_path / "c.gz").write_bytes(gzip.compress(b"\xef\xbb\xbf" + text.encode()))
    config = read_config(tmp_path / "c.gz")
    assert [path.name for path in (config.net_file, *config.route_files)] == ["tiny.net.xml", "tiny.rou.xml", "a b.xml"]
    assert (config.begin_s, config.end_s, config.seed) == (60, 86400, 4)


def test_the_command_line_wins_and_is_relative_to_the_working_folder(tmp_path, monkeypatch):
    path = tiny.scenario(tmp_path / "s", additional="", options={"end": 50})
    (tmp_path / "more.xml").write_text("<additional/>")
    monkeypatch.chdir(tmp_path)
    config = read_config(path, ["-We", "-1", "--scale=2", "--mesosim", "-a", "more.xml"])
    assert (config.end_s, config.scale, config.flag("mesosim"), config.flag("no-warnings")) == (math.inf, 2, True, True)
    assert config.additional_files == (tmp_path / "more.xml",)
    assert [each.name for each in read_config(path, ["+a", "more.xml"]).additional_files] == [
        "tiny.add.xml",
        "more.xml",
    ]


def test_input_files_follow_includes(tmp_path):
    additional = """<include href="sub/one.xml"/><!-- <include href="old.xml"/> -->
        <inductionLoop id="d" lane="in_0" pos="1" file="written.xml"/>"""
    path = tiny.scenario(tmp_path, additional=additional)
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "one.xml").write_text("<a><variableSpeedSign id='s' file='../steps.xml'/></a>")
    for name in ("steps.xml", "old.xml", "written.xml", "state.xml"):
        (tmp_path / name).write_text("<a/>")
    names = {each.name for each in read_config(path, ["--load-state", str(tmp_path / "state.xml")]).input_files}
    assert {name for name in names if "tiny" not in name} == {"one.xml", "steps.xml", "state.xml"}


@pytest.mark.parametrize(
    ("args", "named"),
    [
        (["-r", "gone.xml"], "gone.xml"),
        (["--end", "soon"], "end"),
        (["--begin", "9", "--end", "5"], "end"),
        (["--scale", "-1"], "scale"),
        (["--scale", "nan"], "scale"),
        (["--step-length", "0"], "step-length"),
        (["--seed", "1.5"], "seed"),
        (["stray"], "stray"),
        (["-end", "5"], "--end"),
        (["--tripinfo"], "needs a file"),
    ],
)
def test_bad_options_are_named(tmp_path, args, named):
    with pytest.raises(BdrpError, match=named):
        read_config(tiny.scenario(tmp_path), args)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("", "well-formed"),
        ("<c/>", "no net-file"),
        ("<net><edge/></net>", "not a SUMO conf"),
        ('<c><e v="1"/><end v="2"/></c>', "twice"),
    ],
)
def test_bad_configs_are_named(tmp_path, text, named):
    (tmp_path / "bad.sumocfg").write_text(text)
    with pytest.raises(BdrpError, match=f"bad.sumocfg.*{named}"):
        read_config(tmp_path / "bad.sumocfg")


def test_the_tables_of_options_match_sumos_own(tmp_path):
    run_tool("sumo", ["--save-template", tmp_path / "all.xml"])
    options = [each for each in ElementTree.parse(tmp_path / "all.xml").iter() if each.get("type")]
    no_data = {"configuration-file", "save-configuration", "save-template", "save-schema", "phemlight-path"}
    assert {each.tag for each in options if each.get("type") == "FILE"} - no_data <= {*INPUT_FILES, *OUTPUT_FILES}
    for each in options:
        assert {long_name(name) for name in (each.tag, *each.get("synonymes", "").split())} == {each.tag}
