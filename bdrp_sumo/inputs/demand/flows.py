"""The members of a `<flow>`: when they depart, and how one is written out as a vehicle of its own.

SUMO counts in whole milliseconds, and that decides how many members there are. The export of a run and the rival `dua`
write out each vehicle that SUMO drew from a flow, from a distribution or by `scale`, so that nothing is left to chance.
"""

import math
import re
from collections.abc import Container
from copy import deepcopy
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import OF_A_FLOW, Attributes, delay_stops, number, time_s
from bdrp_sumo.model.arrays import Floats

MOST_VEHICLES = 20_000_000
_DAY_S = 86_400.0
_RATES = ("period", "vehsPerHour", "perHour", "probability")


class Flow(NamedTuple):
    """Members come at even gaps, at exponential gaps, or with a chance in every second."""

    begin_s: float
    end_s: float
    number: float  # Infinite if only the end limits it.
    gap_ms: int = 0
    exp_per_s: float = 0.0
    chance_per_s: float = 0.0


def read_flow(attributes: Attributes, begin_s: float, end_s: float) -> Flow:
    """A `<flow>`, given the times of the `<interval>` or the run around it."""
    rates = [key for key in _RATES if key in attributes]
    count = number(attributes, "number", math.inf)
    if len(rates) > 1 or not (rates or "number" in attributes):
        raise ValueError(f"a flow needs number, or just one of {', '.join(_RATES)}")
    if rates and "number" in attributes and "end" in attributes:
        raise ValueError(f"a flow with {rates[0]} takes end or number, not both")
    if math.isfinite(count) and count % 1:
        raise ValueError(f"number must be whole, not {attributes['number']!r}")
    if attributes.get("begin") not in ("now", "begin"):
        begin_s = time_s(attributes, "begin", begin_s)
    end_s = time_s(attributes, "end", end_s if math.isfinite(end_s) else begin_s + _DAY_S)
    if end_s < begin_s:
        if "end" in attributes:
            raise ValueError("the flow ends before it begins")
        end_s = begin_s
    span_ms = round(1000 * (end_s - begin_s))
    if not rates:
        return Flow(begin_s, end_s, count, span_ms // max(int(count), 1))

    flow = Flow(begin_s, end_s if math.isinf(count) else math.inf, count)
    rate, text = rates[0], attributes[rates[0]].strip()
    if rate == "probability":
        if number(attributes, rate, positive=True) > 1:
            raise ValueError(f"probability must be at most 1, not {text!r}")
        return flow._replace(chance_per_s=float(text))
    if rate == "period" and text.startswith("exp(") and text.endswith(")"):
        return flow._replace(exp_per_s=number({"the rate in exp()": text[4:-1]}, "the rate in exp()", positive=True))
    gap_s = time_s(attributes, rate) if rate == "period" else 3600 / number(attributes, rate, positive=True)
    gap_ms = int(1000 * min(gap_s, 1e12) + 0.5)
    if gap_ms == 0:
        raise ValueError(f"{rate} {text!r} leaves no time between vehicles")
    return flow._replace(gap_ms=gap_ms, number=math.ceil(span_ms / gap_ms) if math.isinf(count) else count)


def departures(flow: Flow, scale: float, begin_s: float, end_s: float, random: np.random.Generator) -> Floats:
    """The times of the members that depart during a run. SUMO numbers these from 0."""
    count = math.floor(flow.number * scale + 0.5) if math.isfinite(flow.number * scale) else math.inf
    if scale == 0 or count == 0:
        return np.zeros(0)
    if flow.exp_per_s or flow.chance_per_s:
        return _random_departures(flow, scale, count, begin_s, min(flow.end_s, end_s), random)
    early_ms = round(1000 * (begin_s - flow.begin_s))
    if early_ms > 0 and early_ms > (flow.number - 1) * flow.gap_ms:
        return np.zeros(0)
    missed = math.ceil(early_ms / flow.gap_ms) if early_ms > 0 else 0  # At the unscaled rate, as in SUMO.
    first_ms, gap_ms = round(1000 * flow.begin_s) + missed * flow.gap_ms, int(flow.gap_ms / scale)
    count -= missed
    if gap_ms and math.isfinite(last_s := min(flow.end_s, end_s)):
        count = min(count, (1000 * last_s - first_ms) // gap_ms + 1)
    times_s = (first_ms + float(gap_ms) * np.arange(checked_count(count))) / 1000
    return times_s[times_s < end_s]


def _random_departures(
    flow: Flow, scale: float, count: float, begin_s: float, end_s: float, random: np.random.Generator
) -> Floats:
    start_s = max(flow.begin_s, begin_s)
    if flow.exp_per_s:
        expected = flow.exp_per_s * scale * max(end_s - flow.begin_s, 0)
        gaps_s = random.exponential(1 / (flow.exp_per_s * scale), _enough(expected, count))
        times_s = flow.begin_s + np.cumsum(gaps_s)
    else:
        expected = flow.chance_per_s * max(end_s - start_s, 0)
        gaps_s = random.geometric(flow.chance_per_s, _enough(expected, flow.number)).astype(np.float64)
        times_s = start_s - 1.0 + np.cumsum(gaps_s)
        checked_count(len(times_s) * scale)
        times_s = np.repeat(times_s, np.diff(np.floor(np.arange(len(times_s) + 1) * scale + 0.5)).astype(int))
    return times_s[(times_s >= start_s) & (times_s < end_s)]


def _enough(expected: float, count: float) -> int:
    """So many random gaps that they are all but sure to fill the flow's time."""
    return checked_count(min(expected + 8 * math.sqrt(expected) + 20, count))


def checked_count(vehicles: float) -> int:
    """Stop a slip of the pen before it takes all the memory."""
    if vehicles > MOST_VEHICLES:
        raise BdrpError(f"The flows and the scale make more than {MOST_VEHICLES:,} vehicles, too many for the CTM.")
    return max(int(vehicles), 0)


def defining_id(vehicle: str, defined: Container[str], scale_suffix: str) -> str | None:
    """The id in the scenario's files that a vehicle comes from. Flows and `scale` add numbers to it."""
    numbered = rf"(.+)(?:\.|{re.escape(scale_suffix)})\d+"
    name = vehicle
    while name not in defined:
        match = re.fullmatch(numbered, name)
        if not match:
            return None
        name = match[1]
    return name


def single_vehicle(
    defined: Element, *, name: str, vtype: str, speed_factor: str, depart: str, late_s: float
) -> Element:
    """A copy of a definition, with what one of its vehicles drew. It departs `late_s` after the first of its flow.

    Its route is still the definition's. It is a `trip` if that has none.
    """
    vehicle = deepcopy(defined)
    drawn = {"id": name, "type": vtype, "speedFactor": speed_factor, "depart": depart}
    vehicle.attrib = {key: value for key, value in (defined.attrib | drawn).items() if value and key not in OF_A_FLOW}
    has_route = "route" in defined.attrib or any(child.tag.startswith("route") for child in defined)
    vehicle.tag = "vehicle" if has_route else "trip"
    delay_stops(vehicle.findall(".//stop"), timetable_delay_s(defined, late_s))
    return vehicle


def timetable_delay_s(defined: Element, late_s: float) -> float:
    """SUMO moves the times of a flow's own stops along with each departure, unless the departures are random."""
    is_random = "probability" in defined.attrib or "exp" in defined.get("period", "")
    return late_s if defined.tag == "flow" and not is_random else 0.0
