"""Turn SUMO's signal programs, from a file or from TraCI, into the cycles that they run."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.inputs.xml import Attributes, seconds
from bdrp_sumo.model.signals import FOR_EVER_S, Response, Signal, switched_off

_SHORTEST_S = 0.1
_MAX_GAP_S = 3.0
"""SUMO's default for actuated signals."""
_NEMA_CALL_S, _DELAY_BASED_CALL_S = 1.5, 7.0
"""The time that it takes to drive along the default detectors, of 20 m and 100 m."""
_NEMA_TIMES = ("min_s", "max_s", "yellow_s", "red_s")
_NEMA_RECALLED = "1,2,3,4,5,6,7,8"
"""SUMO's default for minRecall."""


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

    @property
    def is_green(self) -> bool:
        return "g" in self.state.lower() and "y" not in self.state.lower()


class _NemaStage(NamedTuple):
    phase: Phase
    on_call: bool
    rests: bool = False


@dataclass
class Program:
    signal: str
    id: str
    kind: str
    offset_s: float = 0.0
    phases: list[Phase] = field(default_factory=list)
    parameters: dict[str, str] = field(default_factory=dict)

    def order(self, first: int = 0) -> list[int]:
        """The phases that repeat after this one."""
        order, at = [], first
        while at not in order:
            order.append(at)
            at = self._after(at)
        loop = order[order.index(at) :]
        return loop[loop.index(min(loop)) :] + loop[: loop.index(min(loop))]

    def _after(self, at: int) -> int:
        """Of several `next` phases, an actuated signal picks by its detectors. The nearest is taken for that."""
        count = len(self.phases)
        named = [each for each in self.phases[at].next if 0 <= each < count]
        if not named or self.kind == "delay_based":
            return (at + 1) % count
        return named[0] if self.kind == "static" else min(named, key=lambda each: (each - at - 1) % count)

    def plan(self, first: int = 0) -> Signal:
        """The cycle that it settles into from this phase."""
        if "off" in (self.id, self.kind) or not self.phases:
            return switched_off(Signal(self.signal, 0.0, (), ()))
        stages = _nema_stages(self.phases, self.parameters) if self.kind == "NEMA" else []
        phases = [stage.phase for stage in stages] or [self.phases[index] for index in self.order(first)]
        response = None if self.kind == "static" else self._response(phases, stages)
        durations_s = tuple(max(phase.duration_s, _SHORTEST_S) for phase in phases)
        if response and response.min_s == response.max_s == (response.rest_s or response.max_s):
            durations_s, response = response.min_s, None
        return Signal(self.signal, self.offset_s, durations_s, tuple(each.state for each in phases), response, self.id)

    def _response(self, phases: Sequence[Phase], stages: Sequence[_NemaStage]) -> Response:
        """Only a green is ever kept on beyond its minDur."""
        min_s = tuple(max(phase.min_s, _SHORTEST_S) for phase in phases)
        longest_s = (phase.max_s if phase.is_green else 0.0 for phase in phases)
        max_s = tuple(map(max, min_s, longest_s))
        if stages:
            on_call = tuple(stage.on_call for stage in stages)
            rest_s = tuple(FOR_EVER_S * stage.rests for stage in stages)
            return Response(min_s, max_s, on_call, _MAX_GAP_S - 2.0 + phases[0].extension_s, _NEMA_CALL_S, rest_s)
        on_call = (False,) * len(phases)
        if self.kind != "delay_based":
            return Response(min_s, max_s, on_call, float(self.parameters.get("max-gap", _MAX_GAP_S)), 0.0)
        extends = is_true(self.parameters.get("extendMaxDur", ""))
        rest_s = tuple(FOR_EVER_S * phase.is_green for phase in phases) if extends else max_s
        return Response(min_s, max_s, on_call, 0.0, _DELAY_BASED_CALL_S, rest_s)


def _nema_stages(phases: Sequence[Phase], parameters: Mapping[str, str]) -> list[_NemaStage]:
    """The two rings side by side: each pair's green, yellow and red.

    A recalled phase runs in every cycle. So a green can rest only if none is recalled beyond the barrier.
    """
    named = {phase.name: phase for phase in phases}
    rings = [_listed(parameters.get(ring, "")) for ring in ("ring1", "ring2")]
    at_full_length = set(_listed(parameters.get("maxRecall", "")))
    recalled = named.keys() & {*_listed(parameters.get("minRecall", _NEMA_RECALLED)), *at_full_length}
    pairs = list(zip_longest(*rings, fillvalue="0"))
    stages: list[_NemaStage] = []
    for place, pair in enumerate(pairs):
        # A ring with a blank shows the other phase that it has on this side of the barrier.
        beside = pairs[min(place ^ 1, len(pairs) - 1)]
        shown = [named.get(name) or named.get(other) for name, other in zip(pair, beside, strict=True)]
        both = [phase for phase in shown if phase]
        if not named.keys() & pair:
            continue
        green = "".join(min(each, key="GgsOoyr".find) for each in zip(*(phase.state for phase in both), strict=False))
        if stages and stages[-3].phase.state == green:
            continue
        min_s, max_s, yellow_s, red_s = (max(getattr(each, name) for each in both) for name in _NEMA_TIMES)
        yellow = green.replace("G", "y").replace("g", "y")
        on_call = not any(phase.name in recalled for phase in both)
        rests = not recalled or (not on_call and recalled <= {*pair, *beside})
        min_s = max([min_s, *(phase.max_s for phase in both if phase.name in at_full_length)])
        max_s = max_s if any(phase.extension_s for phase in both) else min_s
        stages += [
            _NemaStage(both[0]._replace(state=green, duration_s=max_s, min_s=min_s, max_s=max_s), on_call, rests),
            _NemaStage(Phase(yellow, yellow_s, yellow_s, yellow_s), on_call),
            _NemaStage(Phase(yellow.replace("y", "r"), red_s, red_s, red_s), on_call),
        ]
    return stages


def _listed(names: str) -> list[str]:
    return names.replace(",", " ").split()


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
    max_s = time_s("maxDur", FOR_EVER_S if "minDur" in attributes else duration_s)
    return Phase(
        attributes["state"],
        duration_s,
        min_s,
        max_s if max_s >= min_s else duration_s,
        [int(each) for each in attributes.get("next", "").split()],
        attributes.get("name", ""),
        time_s("yellow", 3.0),
        time_s("red", 2.0),
        time_s("vehext", 0.0),
    )
