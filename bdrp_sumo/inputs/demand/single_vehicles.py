"""Write out a vehicle that SUMO drew from a flow, from a distribution or by `scale`, so that nothing is left to chance.

The export of a run and the rival `dua` both hand SUMO such vehicles.
"""

import re
from collections.abc import Container
from copy import deepcopy
from xml.etree.ElementTree import Element

from bdrp_sumo.inputs.xml import OF_A_FLOW, delay_stops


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
