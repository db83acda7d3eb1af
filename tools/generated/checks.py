"""Run a scenario in plain SUMO and under bdrp_sumo, and say what differs that must not.

Rerouting changes everybody's timing, and with it what SUMO's own devices do. So each piece of advice is checked by
itself, and a trip's outcome is compared only where timing cannot have decided it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import bdrp_sumo
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import run_tool
from generated.demand import TYPES
from generated.draft import DEVICES_END_S, Draft
from generated.roads import Roads

DOUBTS = ("slower", "jam", "diverted")
"""Kinds of finding that chance alone brings about now and then. They are worth a look, and fail nothing."""
_ROUTE_ERROR = re.compile(
    r"no valid route|[Nn]o connection|[Nn]o route|not (?:be )?able to depart|could not|Invalid|replacement failed"
)
_WRONG_LANE = re.compile(r"Teleporting vehicle '([^']+)'; waited too long \(wrong lane\), lane='([^']+)_(\d+)'")
_OUTPUTS = {"vehroute-output": "routes.xml", "stop-output": "stops.xml"}


class Finding(NamedTuple):
    kind: str
    text: str


class Verdict(NamedTuple):
    findings: list[Finding]
    reroutes: int = 0

    @property
    def faults(self) -> list[Finding]:
        return [each for each in self.findings if each.kind not in DOUBTS]


class _Record:
    """What happened in one run."""

    def __init__(self, folder: Path, tripinfo: Path, log: str) -> None:
        self.log = log
        self.trips = {trip.attrib["id"]: trip.attrib for trip in ElementTree.parse(tripinfo).iter("tripinfo")}
        vehicles = ElementTree.parse(folder / "routes.xml").iter("vehicle")
        self.routes = {each.attrib["id"]: next(each.iter("route")).attrib["edges"].split() for each in vehicles}
        self.stops: dict[str, list[str]] = defaultdict(list)
        for stop in ElementTree.parse(folder / "stops.xml").iter("stopinfo"):
            edge = stop.get("edge") or stop.attrib["lane"].rpartition("_")[0]
            self.stops[stop.attrib["id"]].append("a car park" if "parkingArea" in stop.attrib else edge)
        self.teleported = set(re.findall(r"Teleporting vehicle '([^']+)'", log))

    def end(self, name: str) -> str:
        trip = self.trips.get(name)
        if not trip or trip.get("vaporized"):
            return f"nowhere ({trip['vaporized'] if trip else 'never departed'})"
        return trip["arrivalLane"].rpartition("_")[0]

    def mean_s(self, names: set[str]) -> float:
        return sum(float(self.trips[name][key]) for name in names for key in ("duration", "departDelay")) / len(names)


def _recording(folder: Path) -> list[str]:
    folder.mkdir(exist_ok=True)
    files = [word for option, name in _OUTPUTS.items() for word in (f"--{option}", str(folder / name))]
    return [*files, "--vehroute-output.last-route"]


def run_plain(draft: Draft) -> _Record:
    """Raises BdrpError if SUMO itself cannot run the scenario."""
    folder = draft.folder / "plain"
    trips = ["--tripinfo-output", folder / "tripinfo.xml", "--no-step-log"]
    return _Record(folder, folder / "tripinfo.xml", run_tool("sumo", ["-c", draft.config, *_recording(folder), *trips]))


def _run_ours(draft: Draft, label: str, **settings: Any) -> tuple[_Record, bdrp_sumo.Result]:
    folder = draft.folder / label
    options: dict[str, Any] = {
        "out": folder / "run",
        "sumo_args": _recording(folder),
        "overwrite": True,
        "engine": "sumo",
    }
    result = bdrp_sumo.run(draft.config, **options, **settings)
    log = (result.folder / "sumo.log").read_text(encoding="utf-8")
    return _Record(folder, result.folder / "tripinfo.xml", log), result


def check(draft: Draft, roads: Roads, plain: _Record, strategy: Any = "bdrp") -> Verdict:
    try:
        idle, _ = _run_ours(draft, "none", strategy="none", step_s=70)
        ours, result = _run_ours(draft, "steered", strategy=strategy, **draft.settings)
    except BdrpError as error:
        return Verdict([Finding("failed", str(error))])
    advice = [dict(zip(result.reroutes, row, strict=True)) for row in zip(*result.reroutes.values(), strict=True)]
    findings = [
        *_identical(plain, idle),
        *(finding for each in advice for finding in _sound_advice(draft, roads, each)),
        *_same_outcomes(draft, plain, ours, {each["vehicle"] for each in advice}),
        *_no_new_trouble(roads, plain, ours, advice),
    ]
    return Verdict(findings, len(advice))


def _identical(plain: _Record, idle: _Record) -> Iterator[Finding]:
    for name in sorted(plain.trips.keys() | idle.trips.keys()):
        theirs, ours = plain.trips.get(name, {}), idle.trips.get(name, {})
        if keys := [key for key in theirs | ours if key != "devices" and theirs.get(key) != ours.get(key)]:
            yield Finding("not identical", f"with none, {name} differs in {', '.join(keys)}")


def _group(vehicle: str) -> str:
    return vehicle.partition(".")[0]


def _type(vehicle: str) -> str:
    return _group(vehicle) if _group(vehicle) in TYPES else "car"


def _sound_advice(draft: Draft, roads: Roads, advice: dict[str, Any]) -> Iterator[Finding]:
    name, old, new = advice["vehicle"], advice["old_route"].split(), advice["new_route"].split()
    kind, about = TYPES[_type(name)], f"{name} at {advice['time_s']:g} s, {' '.join(new)}"
    if "meso" not in draft.features and advice["time_s"] < DEVICES_END_S / 2:  # Meso has no lanes to change.
        turn = roads.dead_end(new, kind["vClass"], draft.closed)
        if turn and not roads.dead_end(old, kind["vClass"], draft.closed):
            yield Finding("undrivable", f"{about}: it cannot get from {turn[0]} to {turn[1]}")
    sites = {
        each.edge for each in draft.acting if advice["time_s"] < each.end_s and each.only_type in ("", _type(name))
    }
    if changed := (set(old) ^ set(new)) & sites | (set(old) - set(new)) & draft.guiding.get(_group(name), set()):
        yield Finding("device", f"{about}: gains or loses the device on {min(changed)}")
    if _group(name) in ("bus", "line"):
        yield Finding("line", f"{about}: it runs on a line")
    free_s = roads.free_s([edge for edge in new if edge not in old], kind["vClass"], kind.get("desiredMaxSpeed", 99))
    if advice["new_price_s"] < 0.6 * free_s:  # No driver is that far above the limit.
        yield Finding("too cheap", f"{about}: priced at {advice['new_price_s']:.0f} s, and takes {free_s:.0f} s")


def _same_outcomes(draft: Draft, plain: _Record, ours: _Record, advised: set[str]) -> Iterator[Finding]:
    for name in sorted(plain.trips.keys() | ours.trips.keys()):
        sites = {each.edge for each in draft.acting if each.only_type in ("", _type(name))}
        met = [[edge for edge in run.routes.get(name, ()) if edge in sites] for run in (plain, ours)]
        both_drove = name in plain.trips and name in ours.trips
        if _group(name) == "cal" or draft.removing.intersection(met[0] + met[1]) or (both_drove and met[0] != met[1]):
            continue
        if not both_drove and name in advised:
            yield Finding("other vehicles", f"{name} departs only {'with' if name in ours.trips else 'without'} advice")
        if not both_drove or name in plain.teleported | ours.teleported:  # A teleport can skip a stop or a device.
            continue
        if met[0] and max(float(run.trips[name]["arrival"]) for run in (plain, ours)) > DEVICES_END_S:
            continue
        if plain.end(name) != ours.end(name):
            text = f"{name} ends on {ours.end(name)}, and not on {plain.end(name)}"
            if not _sumo_picks_the_end(draft, name, plain, ours, met=bool(met[0]), advised=name in advised):
                yield Finding("other end", text)
            elif name in advised:
                yield Finding("diverted", text)
        if plain.stops[name] != ours.stops[name]:
            yield Finding("other stops", f"{name} stops at {ours.stops[name]}, and not at {plain.stops[name]}")
        via = draft.vias.get(_group(name), set())
        on_record = name in advised and not met[0] and "meso" not in draft.features  # It forgets what was driven.
        if on_record and via.intersection(plain.routes[name]) and via.isdisjoint(ours.routes[name]):
            yield Finding("via missed", f"{name} drove {' '.join(ours.routes[name])}")


def _sumo_picks_the_end(draft: Draft, name: str, plain: _Record, ours: _Record, *, met: bool, advised: bool) -> bool:
    """By the traffic or by a draw: see "Where a trip can end elsewhere" in docs/reference/sumo.md."""
    if _group(name) == "arrival-edge":  # A closure's rerouter discards the arrivalEdge of those whom it tells.
        may_be_told = "closed-road" in draft.features and not advised
        if may_be_told or "advised-closure" in draft.features:
            return True
    if _group(name) == "parking" and met:  # A full car park overrules another rerouter.
        return True
    goes_by_traffic = f"routing_{name}" in plain.trips[name]["devices"].split()
    return met and goes_by_traffic and draft.new_via in (plain.end(name), ours.end(name))


def _no_new_trouble(roads: Roads, plain: _Record, ours: _Record, advice: list[dict[str, Any]]) -> Iterator[Finding]:
    advised = {each["vehicle"] for each in advice}

    def errors(run: _Record) -> dict[str, str]:
        lines = filter(_ROUTE_ERROR.search, run.log.splitlines())
        return {name: line for line in lines for name in advised.intersection(re.findall("'([^']+)'", line))}

    known = errors(plain)
    yield from (Finding("route error", line) for name, line in errors(ours).items() if name not in known)
    stuck = {name: (edge, int(lane)) for name, edge, lane in _WRONG_LANE.findall(ours.log)}
    for each in advice:
        name, turns = each["vehicle"], [each[route].split()[:2] for route in ("old_route", "new_route")]
        if name in stuck and stuck[name][0] == each["edge"] and each["departed"]:
            old, new = (roads.dead_end(turn, TYPES[_type(name)]["vClass"], {}, stuck[name][1]) for turn in turns)
            if new and not old:
                yield Finding("teleport", f"{name} was on {each['edge']}, in a lane with no way to {new[1]}")
    if ours.teleported and not plain.teleported:
        first = re.findall(r"Teleporting vehicle.*", ours.log)[0]
        yield Finding("jam", f"{len(ours.teleported)} teleports, and none in plain SUMO. {first}")
    both = {name for name in plain.trips.keys() & ours.trips.keys() if plain.end(name) == ours.end(name)}
    if both and ours.mean_s(both) > 1.25 * plain.mean_s(both):
        yield Finding(
            "slower", f"the mean trip is {ours.mean_s(both):.0f} s, and {plain.mean_s(both):.0f} s in plain SUMO"
        )
