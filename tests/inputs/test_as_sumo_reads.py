"""What plain SUMO runs, we run."""

import gzip
import os
import re
from pathlib import Path

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.main import main
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.files import read_text
from bdrp_sumo.inputs.xml import read_xml


def run(config, out, **options):
    return bdrp_sumo.run(config, out=out, strategy="none", **{"engine": "sumo", **options})


@pytest.mark.parametrize(
    ("encoding", "word"),
    [("GBK", "汉口"), ("Shift_JIS", "東京"), ("windows-1252", "Köln"), ("UTF-16", "汉口"), ("UTF8", "汉口")],
)
def test_every_file_is_read_in_the_encoding_that_it_declares(tmp_path, encoding, word):
    config = tiny.scenario(tmp_path, '<include href="more.xml"/>')
    (tmp_path / "more.xml").write_text(f"<routes>{tiny.flow(1, id=word)}</routes>", encoding="utf-8")
    for path in tmp_path.iterdir():
        text = re.sub(r"<\?xml.*?\?>", "", path.read_text(encoding="utf-8"))
        path.write_bytes(f'<?xml version="1.0" encoding="{encoding}"?><!-- {word} -->{text}'.encode(encoding))
    assert list(run(config, tmp_path / "out").trips["vehicle"]) == list(tiny.plain_trips(config)) == [f"{word}.0"]
    assert tmp_path / "more.xml" in read_config(config).input_files


def test_an_included_file_takes_the_place_of_its_include(tmp_path):
    (tmp_path / "a.xml").write_text('<a><include href="b.xml"/><include href="b.xml"></include><c/></a>')
    (tmp_path / "b.xml").write_text("<b/>")
    tags = []
    read_xml(tmp_path / "a.xml", lambda tag, _: tags.append(tag), lambda tag: tags.append(tag.upper()))
    assert "".join(tags) == "abBbBcCA"


def test_a_letter_may_lie_across_two_chunks_of_a_gzipped_file(tmp_path):
    for pad in ("", " "):
        text = f'<?xml version="1.0" encoding="GBK"?><a{pad} b="{"汉" * 600_000}"/>'
        (tmp_path / "a.gz").write_bytes(gzip.compress(text.encode("gbk")))
        found = {}
        read_xml(tmp_path / "a.gz", lambda _, attributes, found=found: found.update(attributes))
        assert found == {"b": "汉" * 600_000}


@pytest.mark.parametrize("content", [b'encoding="Klingon"?><a/>', b'encoding="GBK"?><a b="\xff\xff"/>'])
def test_a_wrong_declaration_is_named(tmp_path, content):
    (tmp_path / "a.xml").write_bytes(b'<?xml version="1.0" ' + content)
    with pytest.raises(BdrpError, match=r"a\.xml cannot be read in the encoding"):
        read_xml(tmp_path / "a.xml", print)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "gbk"])
def test_short_text_reads_right_however_it_was_saved(tmp_path, encoding):
    western, chinese = ["Köln", "São", "élève", "Öl", "5°E", "€5", "Bäckerstraße"], ["汉口", "武汉", "鄂A12345", "东"]
    for word in {"cp1252": western, "gbk": chinese}.get(encoding, western + chinese):
        for text in (f"# {word}\nomega = 0.5\n", f"edge:{word}\r\n", f"id,depart\n{word},0\n" + "a,1\n" * 300):
            (tmp_path / "text").write_bytes(text.encode(encoding))
            assert read_text(tmp_path / "text") == text


@pytest.mark.parametrize("name", ["Wuhan, Hankou", "50% fleet", "a%20b", "at 04:30h", "${HOME};x"])
def test_a_folder_may_have_any_name(tmp_path, monkeypatch, name):
    folder = tmp_path / name
    detector = '<inductionLoop id="d" lane="in_0" pos="1" file="loop.xml"/>'
    config = tiny.scenario(folder, tiny.flow(3), additional=detector, options={"net-file": "../tiny.net.xml"})
    (folder / "tiny.net.xml").rename(tmp_path / "tiny.net.xml")
    monkeypatch.chdir(folder)
    args = ["--summary", "steps.xml", "-r", "tiny.rou.xml"]
    result = run(config.name, name, sumo_args=args, incidents=["ac,end_s=5"])
    assert result.summary["arrived"] == 3
    assert {"loop.xml", "steps.xml"} <= {path.name for path in folder.iterdir()}


def test_sumos_messages_name_the_real_folder(tmp_path):
    config = tiny.scenario(tmp_path / "a, b", additional='<inductionLoop id="d" lane="in_0" pos="1" file="no/x.xml"/>')
    with pytest.raises(BdrpError, match=r"a, b/no/x\.xml"):
        run(config, tmp_path / "out")


@pytest.mark.parametrize("option", ["output-prefix", "output-suffix"])
def test_variables_in_the_names_of_outputs(tmp_path, option):
    options = {option: "${PID}_${NOT_SET}${UTC}_", "tripinfo": "theirs.xml"}
    result = run(tiny.scenario(tmp_path, tiny.flow(3), options=options), tmp_path / "out")
    (theirs,) = tmp_path.glob(f"*{os.getpid()}_2*_*xml")
    assert len(tiny.trips(theirs)) == len(result.trips["vehicle"]) == 3


@pytest.mark.parametrize("line", ["-c {}", "--configuration-file={}", "--seed 1 -c {}", "-- -c {}"])
def test_the_config_may_be_given_as_to_sumo(tmp_path, monkeypatch, line):
    monkeypatch.chdir(tmp_path)
    words = line.format(tiny.scenario(tmp_path, tiny.flow(2)).name).split()
    assert main(["--strategy", "none", "--out", "out", *words]) == 0
    assert bdrp_sumo.Result(Path("out")).summary["arrived"] == 2
