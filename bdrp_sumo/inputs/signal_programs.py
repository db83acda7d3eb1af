"""Turn SUMO's signal programs, from a file or from TraCI, into the cycles that they run."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from bdrp_sumo.inputs.xml import Attributes, seconds
from bdrp_sumo.model.signals import FOR_EVER_S, Response, Signal, switched_off

_SHORTEST_S = 0.1
_MAX_GAP_S = 3.0
"""SUMO's default for actuated signals."""
_NEMA_CALL_S, _DELAY_BASED_CALL_S = 1.5, 7.0
"""The time that it takes to drive along the default detectors, of 20 m and 100 m."""
_NEMA_TIMES = ("min_s", "max_s", "yellow_s", "red_s")


class Phase(NamedTuple):
    state: str
    duration_s: float
    min_s: float
    max_s: float
    next: Sequence[int] = ()
    name: str = ""
    yellow_s: float = 3.0  # These three are NEMA's.
    red_s: float = 2.0
    extension_s: float = 2.0


@dataclass
class Program:
    signal: str
    id: str
    kind: str
    offset_s: float = 0.0
    phases: list[Phase] = field(default_factory=list)
    parameters: dict[str, str] = field(default_factory=dict)

    def order(self, first: int = 0) -> list[int]:
        """The phases that repeat after this one. Of several that may come next, the nearest is taken."""
        order, count, at = [], len(self.phases), first
        while at not in order:
            order.append(at)
            steps = [(each - at - 1) % count for each in self.phases[at].next if 0 <= each < count and each != at]
            at = (at + 1 + min(steps, default=-1 if at in self.phases[at].next else 0)) % count
        loop = order[order.index(at) :]
        return loop[loop.index(min(loop)) :] + loop[: loop.index(min(loop))]

    def plan(self, first: int = 0) -> Signal:
        """The cycle that it settles into from this phase."""
        if self.id == "off" or not self.phases:
            return switched_off(Signal(self.signal, 0.0, (), ()))
        stages = _nema_stages(self.phases, self.parameters) if self.kind == "NEMA" else []
        phases = [phase for phase, _ in stages] or [self.phases[index] for index in self.order(first)]
        durations_s, min_s, max_s = (
            tuple(max(getattr(phase, name), _SHORTEST_S) for phase in phases)
            for name in ("duration_s", "min_s", "max_s")
        )
        response, on_call = None, tuple(called for _, called in stages) or (False,) * len(phases)
        if stages:
            response = Response(min_s, max_s, on_call, _MAX_GAP_S - 2.0 + phases[0].extension_s, _NEMA_CALL_S)
        elif self.kind == "delay_based" and min_s != max_s:
            response = Response(min_s, max_s, on_call, 0.0, _DELAY_BASED_CALL_S)
        elif self.kind != "static" and min_s != max_s:
            response = Response(min_s, max_s, on_call, float(self.parameters.get("max-gap", _MAX_GAP_S)), 0.0)
        return Signal(self.signal, self.offset_s, durations_s, tuple(each.state for each in phases), response, self.id)


def _nema_stages(phases: Sequence[Phase], parameters: Mapping[str, str]) -> list[tuple[Phase, bool]]:
    """The two rings side by side: each pair's green, yellow and red, and whether they run only on call."""
    named = {phase.name: phase for phase in phases}
    rings = [parameters.get(ring, "").replace(",", " ").split() for ring in ("ring1", "ring2")]
    recalled = f"{parameters.get('minRecall', '2,6')},{parameters.get('maxRecall', '')}".replace(",", " ").split()
    pairs = list(zip_longest(*rings, fillvalue="0"))
    stages: list[tuple[Phase, bool]] = []
    for place, pair in enumerate(pairs):
        # A ring with a blank shows the other phase that it has on this side of the barrier.
        beside = pairs[min(place ^ 1, len(pairs) - 1)]
        shown = [named.get(name) or named.get(other) for name, other in zip(pair, beside, strict=True)]
        both = [phase for phase in shown if phase]
        if not named.keys() & pair:
            continue
        green = "".join(min(each, key="GgsOoyr".find) for each in zip(*(phase.state for phase in both), strict=False))
        if stages and stages[-3][0].state == green:
            continue
        min_s, max_s, yellow_s, red_s = (max(getattr(each, name) for each in both) for name in _NEMA_TIMES)
        yellow = green.replace("G", "y").replace("g", "y")
        on_call = not any(phase.name in recalled for phase in both)
        stages += [
            (both[0]._replace(state=green, duration_s=max_s, min_s=min_s, max_s=max_s), on_call),
            (Phase(yellow, yellow_s, yellow_s, yellow_s), on_call),
            (Phase(yellow.replace("y", "r"), red_s, red_s, red_s), on_call),
        ]
    return stages


class SignalReader:
    """Collects programs. As in SUMO, the last one loaded for a signal runs, unless a WAUT starts with another."""

    def __init__(self) -> None:
        self._programs: dict[tuple[str, str], Program] = {}
        self._running: dict[str, Program] = {}
        self._starts: dict[str, str] = {}
        self._open: Program | None = None

    def plans(self) -> dict[str, Signal]:
        return {name: program.plan() for name, program in self._running.items()}

    def start(self, tag: str, attributes: Attributes) -> None:
        get = attributes.get
        if tag == "phase" and self._open:
            self._open.phases.append(_phase(attributes))
        elif tag == "param" and self._open:
            self._open.parameters[attributes["key"]] = get("value", "")
        elif tag == "tlLogic":
            name, program, offset = attributes["id"], get("programID", ""), get("offset")
            if (name, program) not in self._programs:  # If it is known, this only shifts it or adds parameters.
                self._running[name] = self._programs[name, program] = Program(name, program, get("type", "static"))
            self._open = self._programs[name, program]
            if offset:
                self._open.offset_s = math.nan if offset == "begin" else seconds(offset)
        elif tag == "WAUT":
            self._starts[attributes["id"]] = attributes["startProg"]
        elif tag == "wautJunction":
            name, program = attributes["junctionID"], self._starts[attributes["wautID"]]
            self._running[name] = self._programs.get((name, program)) or Program(name, program, "static")
        elif tag not in ("condition", "assignment", "function"):
            self._open = None


def _phase(attributes: Attributes) -> Phase:
    def time_s(name: str, default: float) -> float:
        return value if name in attributes and (value := seconds(attributes[name])) >= 0 else default

    duration_s = seconds(attributes["duration"])
    min_s = time_s("minDur", duration_s)
    return Phase(
        attributes["state"],
        duration_s,
        min_s,
        time_s("maxDur", FOR_EVER_S if min_s < duration_s else duration_s),
        [int(each) for each in attributes.get("next", "").split()],
        attributes.get("name", ""),
        time_s("yellow", 3.0),
        time_s("red", 2.0),
        time_s("vehext", 2.0),
    )
