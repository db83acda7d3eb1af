"""Give the vehicle types that a matrix or a table of trips names their meaning in SUMO."""

import logging
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, tostring

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.vtypes import BUILT_IN, read_type
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model import classes
from bdrp_sumo.scenarios.demand.spellings import key, some
from bdrp_sumo.scenarios.demand.tables import PER_HOUR
from bdrp_sumo.scenarios.scenario_files import CAR, Kind, Vehicle

WALKING = classes.BIT["pedestrian"]
ON_FOOT = "trips on foot make no vehicles"

_EVERYDAY_WORDS = {
    "passenger": "car auto light pkw passengercar",
    "truck": "lorry lorries hgv ogv ogv1 ogv2 hdv heavy heavytruck heavygoodsvehicle freight lkw",
    "delivery": "van lgv lcv lightgoodsvehicle",
    "bus": "buses psv",
    "coach": "coaches",
    "motorcycle": "motorbike mc",
    "bicycle": "bike cycle cyclist pedalcycle",
    "pedestrian": "walk walking foot ped",
    "rail": "train",
}
_CLASS_OF = {key(name): name for name in classes.NAMES if name != "ignoring"}
_CLASS_OF |= {key(name): vclass for name, vclass in BUILT_IN.items()}
_CLASS_OF |= {word: vclass for vclass, words in _EVERYDAY_WORDS.items() for word in words.split()}
CLASS_HEADING = f"({'|'.join(_CLASS_OF)})s?(veh|vehicles|{PER_HOUR})?"
"""A pattern for the heading of a column that counts one class."""
NOT_IN_AN_ID = re.compile(r"""[\s|\\'";,<>&*!?\x00-\x1f\ufffe\uffff]""")

Mix = dict[Kind, float]
"""The kinds that a name stands for, each with its share."""

_log = logging.getLogger("bdrp_sumo.scenarios")


def mixes_of(names: Iterable[str], source_files: Sequence[Path]) -> dict[str, Mix]:
    """A name means the source's type or distribution of that id, or else the class it is a word for, or else a car."""
    ids = {name: NOT_IN_AN_ID.sub("_", name) for name in names if name}
    defined = _defined_types(source_files) if ids else {}
    unknown = [name for name, type_id in ids.items() if type_id not in defined and not class_of(name)]
    if unknown:
        _log.warning(
            "These vehicle types are unknown, and drive as cars: %s. Use one of SUMO's classes, such as truck, in the "
            "file or as in --matrix FILE,type=truck. Or define them in the source's .sumocfg.",
            some(unknown),
        )
    return {"": {CAR: 1.0}} | {name: _mix(type_id, defined) for name, type_id in ids.items()}


def class_of(name: str) -> str | None:
    """SUMO's class for an everyday word."""
    return _CLASS_OF[word[1]] if (word := re.fullmatch(CLASS_HEADING, key(name))) else None


def rows_by_kind(kinds: Iterable[Kind]) -> dict[Kind, list[int]]:
    """Where each kind stands among these. The order of the kinds does not depend on that of the rows."""
    rows = defaultdict(list)
    for row, kind in enumerate(kinds):
        rows[kind].append(row)
    return dict(sorted(rows.items()))


def fleet_in_words(vehicles: Iterable[Vehicle]) -> list[str]:
    """A line that tells how many there are of each type, and its class. None if no vehicle has a type."""
    counts = Counter(vehicle.kind for vehicle in vehicles)
    if counts.keys() == {CAR}:
        return []
    parts = [
        f"{count} {kind.id or 'without a type'} (class {classes.NAMES[kind.vclass.bit_length() - 1]})"
        for kind, count in counts.most_common()
    ]
    return [f"Vehicles: {some(parts)}."]


def _mix(type_id: str, defined: Mapping[str, Element]) -> Mix:
    element = defined.get(type_id, Element("vType", id=type_id, vClass=class_of(type_id) or "passenger"))
    try:
        if element.tag == "vType":
            known = read_type(element.attrib)
            speed_ms = min(known.max_speed_ms, known.desired_speed_ms)
            return {Kind(known.id, known.vclass, speed_ms, tostring(element, "unicode")): 1.0}
        members = [*element.get("vTypes", "").split(), *(each.attrib["id"] for each in element.iter("vType"))]
        weights = [float(each) for each in element.get("probabilities", "").split()]
        weights += [float(defined.get(name, element).get("probability", 1)) for name in members[len(weights) :]]
        mix: Mix = defaultdict(float)
        for name, weight in zip(members, weights, strict=True):
            for kind, share in _mix(name, defined).items():
                mix[kind] += share * weight / sum(weights)
        return mix or {CAR: 1.0}
    except (ValueError, KeyError, ZeroDivisionError, RecursionError) as error:
        raise BdrpError(f"The source's vehicle type {type_id!r} cannot be read: {error}") from None


def _defined_types(files: Iterable[Path]) -> dict[str, Element]:
    """Each <vType> and <vTypeDistribution> by its id. A type has what it takes from the one that its refId names."""
    found: dict[str, Element] = {}
    entered: list[Element] = []

    def start(tag: str, attributes: Attributes) -> None:
        if not entered and tag not in ("vType", "vTypeDistribution"):
            return
        base = found.get(attributes.pop("refId", ""), Element(tag))
        element = Element(tag, base.attrib | attributes)
        element.extend(base)
        if entered:
            entered[-1].append(element)
        if tag.startswith("vType") and "id" in attributes:
            found[attributes["id"]] = element
        entered.append(element)

    def end(_: str) -> None:
        if entered:
            entered.pop()

    for path in files:
        read_xml(path, start, end)
    return found
