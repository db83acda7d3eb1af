"""Give the vehicle types that a matrix or a table of trips names their meaning in SUMO."""

import logging
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.vtypes import BUILT_IN, read_type
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model import classes
from bdrp_sumo.scenarios.demand.tables import key, some
from bdrp_sumo.scenarios.scenario_files import CAR, Kind, Vehicle

WALKING = classes.BIT["pedestrian"]
ON_FOOT = "trips on foot make no vehicles"

_EVERYDAY_WORDS = {
    "passenger": "car auto pkw passengercar",
    "truck": "lorry lorries hgv hdv heavy heavytruck heavygoodsvehicle freight lkw",
    "delivery": "van lgv lcv lightgoodsvehicle",
    "bus": "buses",
    "coach": "coaches",
    "motorcycle": "motorbike",
    "bicycle": "bike cycle",
    "pedestrian": "walk walking foot",
    "rail": "train",
}
_CLASS_OF = {key(name): name for name in classes.NAMES if name != "ignoring"}
_CLASS_OF |= {key(name): vclass for name, vclass in BUILT_IN.items()}
_CLASS_OF |= {word: vclass for vclass, words in _EVERYDAY_WORDS.items() for word in words.split()}
_NOT_IN_AN_ID = re.compile(r"""[\s|\\'";,<>&*!?\x00-\x1f\ufffe\uffff]""")

_log = logging.getLogger("bdrp_sumo.scenarios")


def kinds_of(names: Iterable[str], source_files: Sequence[Path]) -> dict[str, Kind]:
    """A name means the source's <vType> of that id, or else the class that it is a word for, or else a car."""
    ids = {name: _NOT_IN_AN_ID.sub("_", name) for name in names if name}
    defined = _defined_types(source_files) if ids else {}
    unknown = []
    for name, type_id in ids.items():
        if type_id not in defined:
            vclass = _CLASS_OF.get(key(name)) or _CLASS_OF.get(key(name).removesuffix("s"))
            defined[type_id] = Element("vType", id=type_id, vClass=vclass or "passenger")
            if not vclass:
                unknown.append(name)
    if unknown:
        _log.warning(
            "These vehicle types are unknown, and drive as cars: %s. Use one of SUMO's classes, such as truck, in the "
            "file or as in --matrix FILE,type=truck. Or define them in the source's .sumocfg.",
            some(unknown),
        )
    return {"": CAR} | {name: _kind(defined[type_id]) for name, type_id in ids.items()}


def rows_by_kind(names: Iterable[str], kinds: Mapping[str, Kind]) -> dict[Kind, list[int]]:
    """Where each kind stands among these names of types. The order of the kinds does not depend on that of the rows."""
    rows = defaultdict(list)
    for row, name in enumerate(names):
        rows[kinds[name]].append(row)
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


def _kind(definition: Element) -> Kind:
    try:
        known = read_type(definition.attrib)
    except ValueError as error:
        raise BdrpError(f"The source's vehicle type {definition.get('id')!r} cannot be read: {error}") from None
    speed_ms = min(known.max_speed_ms, known.desired_speed_ms)
    return Kind(known.id, known.vclass, speed_ms, tostring(definition, "unicode"))


def _defined_types(files: Iterable[Path]) -> dict[str, Element]:
    """Each <vType> by its id, with what it takes from the one that its refId names."""
    found: dict[str, Element] = {}
    entered: list[Element] = []

    def start(tag: str, attributes: Attributes) -> None:
        if entered:
            entered.append(SubElement(entered[-1], tag, attributes))
        elif tag == "vType" and "id" in attributes:
            base = found.get(attributes.pop("refId", ""), Element(tag))
            entered.append(Element(tag, base.attrib | attributes))
            entered[0].extend(base)
            found[attributes["id"]] = entered[0]

    def end(_: str) -> None:
        if entered:
            entered.pop()

    for path in files:
        read_xml(path, start, end)
    return found
