"""The public names, signatures, settings and flags. surface.txt lists them, so that none changes unnoticed."""

import argparse
import inspect
import re
from dataclasses import fields
from pathlib import Path

import pytest

import bdrp_sumo
from bdrp_sumo.cli.main import main
from bdrp_sumo.cli.options import COMMANDS, Parser
from bdrp_sumo.experiments import sweep_plan
from bdrp_sumo.model.strategies import RIVALS, STRATEGIES

HERE = Path(__file__).parent
MEMBERS = {
    "BatchResult": "folder rows differences differences_by_seed pooled",
    "Bdrp": "surcharge_s plan",
    "Controller": "step close __enter__ __exit__",
    "Network": "edge_ids edge_index length_m speed_ms lane_count storage turn_from turn_to",
    "Prediction": "total_s times_s queues cost_s",
    "Result": "folder summary steps reroutes edges trips edge_counts edge_congested edge_speeds_ms edge_halted "
    "edge_flows passages",
    "Snapshot": "time_s ids types classes steerable route leg vehicle_counts mean_speeds_ms",
    "Step": "planned reroutes congested",
    "Strategy": "network settings random plan fastest_routes best_routes forecast",
}
"""Those that the manual lists."""
NOT_MADE_BY_USERS = ("BdrpError", "Network", "Prediction", "Snapshot", "Step")


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def is_set_by(function, member):
    return re.search(rf"self\.{member}(: \w+)? = ", inspect.getsource(function))


def python_lines():
    for name in bdrp_sumo.__all__:
        value = getattr(bdrp_sumo, name)
        yield name if name in (*NOT_MADE_BY_USERS, "Settings") else f"{name}{signature(value)}"
        for member in MEMBERS.get(name, "").split():
            if inspect.isfunction(found := getattr(value, member, None)):
                yield f"{name}.{member}{signature(found)}"
            elif found is not None or member in value.__annotations__ or is_set_by(value.__init__, member):
                yield f"{name}.{member}"
    yield from (f"setting {setting.name}" for setting in fields(bdrp_sumo.Settings))
    yield from (f"strategy {name}" for name in STRATEGIES)
    yield from (f"strategy {rival}@{STRATEGIES[rival].effort.name}" for rival in RIVALS)
    yield from (f"sweep-file {key}" for key in (*sweep_plan._KEYS, *sweep_plan._DEMAND))
    sources = (path.read_text(encoding="utf-8") for path in Path(bdrp_sumo.__file__).parent.rglob("*.py"))
    yield from (f"variable {name}" for text in sources for name in re.findall(r"\bBDRP_[A-Z_]+", text))


def parser_of(command):
    found = []

    def stop(parser, *args, **options):
        found.append(parser)
        raise SystemExit

    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(Parser, "parse", stop)
        main(command)
    return found[0]


def command_lines():
    for command in ([], *([name] for name in COMMANDS)):
        for action in parser_of(command)._actions:
            if not isinstance(action, argparse._HelpAction):
                words = [*command, *action.option_strings]
                if action.nargs != 0:
                    words.append((action.metavar or "|".join(action.choices)) + "..." * (action.nargs in ("+", "*")))
                yield " ".join(["command", *words]) + " (required)" * (action.required and bool(action.option_strings))


def test_the_surface_is_as_listed():
    listed = set((HERE / "surface.txt").read_text().splitlines())
    found = {*python_lines(), *command_lines()}
    assert found == listed, "Bring surface.txt up to date. For a line that goes, give the upgrade step in CHANGELOG.md."


def test_the_manual_imports_only_what_is_public():
    docs = HERE.parents[1] / "docs"
    for page in (docs.parent / "README.md", *docs.rglob("*.md"), *docs.glob("examples/*.py")):
        assert not re.findall(r"(?:from|import) bdrp_sumo\.\w+", page.read_text(encoding="utf-8")), page
