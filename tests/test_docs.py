"""The manual's examples run, and its links lead somewhere.

The blocks of a page run in order, in one folder, which is empty but for the town's input files. Five things
shorten them: Nguyen has only its first VEHICLES, a run with no `--end` stops after END_S, a batch keeps only its first
seed, settling makes two short iterations, and only the tutorial's report has its figures rendered. A block under a
line such as

    <!-- not run: it needs a display -->

is only parsed.
"""

import os
import re
import runpy
import shutil
import subprocess
import sys
import tomllib
from dataclasses import replace
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

import pytest
import tiny

from bdrp_sumo.cli.main import main
from bdrp_sumo.cli.options import Parser
from bdrp_sumo.experiments.batch import Batch
from bdrp_sumo.experiments.equilibrium import settling
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.settings_file import read_settings
from bdrp_sumo.running import single_run
from bdrp_sumo.scenarios import making, shipped

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
TUTORIAL, TOWN = ROOT / "docs" / "start" / "tutorial.md", ROOT / "docs" / "examples" / "town"
IN_THE_TOWN = (TUTORIAL, ROOT / "docs" / "how-to" / "roadworks.md")
VEHICLES = 300
END_S = 150
SETTLING_S = 60

BLOCK = re.compile(r"(?:<!-- not run: ([^\n]+?) -->\s*?)?^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
OUR_COMMAND = re.compile(r"^\S*python3? -m bdrp_sumo\b(.*)$", re.MULTILINE)
NEEDS_MARK = re.compile(r"\b(pip install|git clone|curl|wget|sudo|apt-get|setup\.sh)\b|--gui|--scheduler")
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|\b(?:src|href)=\"([^\"]+)\"|^\[[^]]+\]: +(\S+)", re.MULTILINE)


class Block(NamedTuple):
    why_not_run: str
    language: str
    code: str


class Parsed(Exception):
    """A command line was understood."""


def blocks(page):
    return [Block(why, language, dedent(code)) for why, language, code in BLOCK.findall(page.read_text("utf-8"))]


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def each_page(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.stem)


def shortened(config, sumo_args, length_s=END_S):
    has_end = any(word.partition("=")[0] in ("--end", "-e") for word in sumo_args)
    return tuple(sumo_args) if has_end else (*sumo_args, "--end", f"{read_config(config).begin_s + length_s:g}")


@pytest.fixture(scope="module")
def light_nguyen(tmp_path_factory):
    data = tmp_path_factory.mktemp("shipped")
    for name in ("networks", "routes", "sumocfg"):
        shutil.copytree(ROOT / name, data / name)
    routes = data / "routes" / "nguyen.rou.xml"
    tree = ElementTree.parse(routes)
    del tree.getroot()[VEHICLES:]
    tree.write(routes)
    return data


@pytest.fixture
def short_runs(monkeypatch, light_nguyen, warm_runs):
    run_scenario, run_batch = single_run.run_scenario, Batch.run
    find_routes = settling._find_routes

    def short_run(config, *args, sumo_args=(), **options):
        return run_scenario(config, *args, sumo_args=shortened(config, sumo_args), **options)

    def short_settling(config, parts, most, time_limit_s, **options):
        short = read_config(config.path, shortened(config.path, config.sumo_args, SETTLING_S))
        return find_routes(short, parts, 2, time_limit_s, **options)

    def short_batch(batch, runs, *args, **facts):
        first = [run for run in runs if run.settings.seed == runs[0].settings.seed]
        out, rows = run_batch(
            batch, [replace(run, sumo_args=shortened(run.config, run.sumo_args)) for run in first], *args, **facts
        )
        assert not [row["error"] for row in rows if row["status"] != "ok"]
        return out, rows

    monkeypatch.setattr(shipped, "DATA", light_nguyen)
    monkeypatch.setattr(making, "FLEETS", making.FLEETS | {"nguyen": VEHICLES})
    monkeypatch.setattr(single_run, "run_scenario", short_run)
    monkeypatch.setattr(settling, "_find_routes", short_settling)
    monkeypatch.setattr(Batch, "run", short_batch)


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


def bash(script, *options):
    done = subprocess.run(["bash", "-e", "-o", "pipefail", *options, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, f"{script}\n{done.stderr}"
    return done.stdout


def pieces(code):
    """Shell text, and between each two the arguments of one of our commands."""
    return OUR_COMMAND.split(code.replace("\\\n", ""))


def words(arguments):
    """As the shell hands them to a program."""
    return bash(f"set -- {arguments}\nfor word; do printf '%s\\0' \"$word\"; done").split("\0")[:-1]


def exit_status(argv):
    try:
        return main(argv)
    except SystemExit as stop:  # As after --help.
        return stop.code


def run_shell(code):
    """Our commands run in this process, which saves a start for each."""
    assert not NEEDS_MARK.search(code), f"This block needs a 'not run' mark:\n{code}"
    for index, piece in enumerate(pieces(code)):
        if index % 2:
            assert exit_status(words(piece)) == 0, piece
        elif piece.strip():
            bash(piece)


def parse_shell(code):
    bash(code, "-n")
    parse = Parser.parse

    def parse_and_stop(*args, **options):
        parse(*args, **options)
        raise Parsed

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Parser, "parse", parse_and_stop)
        for arguments in pieces(code)[1::2]:
            with pytest.raises((Parsed, SystemExit)):
                main(words(arguments))


def read_toml(code):
    """It is a settings file, or all or part of a sweep."""
    content = tomllib.loads(code)
    if content.keys() & {"scenarios", "strategies", "settings", "vary"}:
        assert read_sweep({"scenarios": ["nguyen.sumocfg"]} | content)[0]
    else:
        Path("example.toml").write_text(code, encoding="utf-8")
        assert read_settings(Path("example.toml"))


@each_page([page for page in PAGES if blocks(page)])
@pytest.mark.usefixtures("empty_folder", "short_runs")
def test_the_examples_work(page, monkeypatch):
    if page in IN_THE_TOWN:
        shutil.copytree(TOWN, Path.cwd(), dirs_exist_ok=True)
    if page != TUTORIAL:
        tiny.skip_rendering(monkeypatch)
    for why_not_run, language, code in blocks(page):
        if language == "sh":
            (parse_shell if why_not_run else run_shell)(code)
        elif language == "python" and why_not_run:
            compile(code, page.name, "exec")
        elif language == "python":
            Path("example.py").write_text(code, encoding="utf-8")
            runpy.run_path("example.py", run_name="__main__")
        elif language == "toml":
            (tomllib.loads if why_not_run else read_toml)(code)
        else:
            escapes = language in ("bash", "shell", "console", "py") or OUR_COMMAND.search(code)
            assert not escapes, f"Fence this as sh or python, so that it is tested:\n{code}"


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ +(.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-") for heading in headings}


@each_page(PAGES)
def test_links_and_images_resolve(page):
    broken = []
    for link in map("".join, LINK.findall(re.sub(r"`[^`\n]*`", "", prose(page)))):
        url = urlsplit(link)
        target = page.parent / unquote(url.path) if url.path else page
        if url.scheme:
            continue
        if not target.exists() or (url.fragment and target.suffix == ".md" and url.fragment not in anchors(target)):
            broken.append(link)
    assert not broken


def test_the_index_lists_every_page():
    docs = ROOT / "docs"
    listed = {docs / link for link in map("".join, LINK.findall(prose(docs / "index.md")))}
    assert set(docs.rglob("*/*.md")) <= listed


def test_the_tutorial_shows_the_matrix_that_it_reads():
    assert (TOWN / "peak.csv").read_text("utf-8") in [block.code for block in blocks(TUTORIAL)]
