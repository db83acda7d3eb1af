"""Without rerouting, a scenario's outputs must be plain SUMO's, and each road's flow SUMO's own count of it."""

import gzip
import re
import shutil
from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from xml.etree import ElementTree

import bdrp_sumo
from bdrp_sumo.inputs.sumo_programs import run_tool
from generated.checks import Finding
from generated.draft import Draft, xml

_OUTPUTS = {
    "tripinfo": 0.6, "vehroute": 0.6, "statistic": 0.9, "personinfo": 0.2, "personroute": 0.2, "summary": 0.3,
    "stop": 0.3, "lanechange": 0.3, "collision": 0.3,
}  # fmt: skip
_SWITCHES = {
    "tripinfo": ("write-unfinished", "write-undeparted"),
    "vehroute": ("write-unfinished", "exit-times", "last-route", "sorted", "route-length", "intended-depart", "cost"),
}
_OPTIONS = ("--human-readable-time", "--duration-log.statistics", "--max-depart-delay=20", "--time-to-teleport=20")
_REAL_TIME = re.compile(r'(?s:<!--.*?-->)|<performance .*|(?<=[" ]) duration="\d+"(?=/>)')


def check_outputs(draft: Draft) -> Iterator[Finding]:
    """Raises BdrpError if SUMO itself cannot run the scenario."""
    dice = draft.dice("outputs")
    step_s = dice.choice([7, 30, 70, 500])
    asked = {name: dice.choice([".xml", ".xml.gz"]) for name, chance in _OUTPUTS.items() if dice.random() < chance}
    switches = [f"--{name}-output.{switch}" for name in asked for switch in _SWITCHES.get(name, ())]
    options = [option for option in (*switches, *_OPTIONS) if dice.random() < 0.3]
    if {"meso", "new-route"} & set(draft.features):  # SUMO's own last route can lack what was driven before.
        options = [option for option in options if not option.endswith("last-route")]
    options.append(f"--end={dice.choice([150, 260, 400])}")

    def arguments(label: str) -> list[str]:
        (folder := draft.folder / label).mkdir(exist_ok=True)
        return [*options, *(f"--{name}-output={folder / name}{ending}" for name, ending in asked.items())]

    counting = xml("edgeData", id="counted", file="counted.xml", period=step_s, excludeEmpty="true")
    counter = draft.write("count.add.xml", "additional", [counting])
    run_tool("sumo", ["-c", draft.config, *arguments("theirs"), "+a", counter])
    out = draft.folder / "idle"
    shutil.rmtree(out, ignore_errors=True)
    result = bdrp_sumo.run(draft.config, strategy="none", step_s=step_s, sumo_args=arguments("ours"), out=out)
    for name, ending in asked.items():
        theirs, ours = (_lines(draft.folder / label / f"{name}{ending}") for label in ("theirs", "ours"))
        if differing := [pair for pair in zip_longest(ours, theirs) if pair[0] != pair[1]]:
            yield Finding("other output", "{} with {}: {}, and not {}".format(name, options, *differing[0]))
    if not {"meso", "arrival-edge"} <= set(draft.features):  # There edgeData counts a road beyond the last.
        yield from _same_flows(draft, result)


def _lines(path: Path) -> list[str]:
    if not path.exists():
        return []
    text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return [line for line in _REAL_TIME.sub("", text.decode()).splitlines() if line.strip()]


def _same_flows(draft: Draft, result: bdrp_sumo.Result) -> Iterator[Finding]:
    """edgeData counts a vehicle twice on a road where it parks, and never where it ends a teleport."""
    lanes = {
        area.attrib["id"]: area.attrib["lane"]
        for area in ElementTree.parse(draft.folder / "a.add.xml").iter("parkingArea")
    }
    with gzip.open(result.folder / "routes.xml.gz") as routes:
        stops = [stop for stop in ElementTree.parse(routes).iter("stop") if stop.get("parking") != "0"]
    doubtful = {stop.get("edge") or stop.get("lane", "").rpartition("_")[0] for stop in stops}
    doubtful.update(lane.rpartition("_")[0] for lane in lanes.values())
    doubtful.update(re.findall(r"ends teleporting on edge '(.+)'", (result.folder / "sumo.log").read_text("utf-8")))
    theirs: Counter[tuple[int, str]] = Counter()
    for step, interval in enumerate(ElementTree.parse(draft.folder / "counted.xml").iter("interval"), 1):
        for edge in interval:
            theirs[step, edge.attrib["id"]] = int(edge.attrib["left"]) + int(edge.attrib["arrived"])
    assert result.edge_flows is not None
    for step, flows in enumerate(result.edge_flows.tolist()):
        for edge, flow in zip(result.edges["edge"], flows, strict=True):
            if flow != theirs[step, edge] and edge not in doubtful:
                yield Finding("other flow", f"{flow} left {edge} in step {step}, and not {theirs[step, edge]}")
