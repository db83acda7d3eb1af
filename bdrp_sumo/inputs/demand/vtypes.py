"""Vehicle types, with SUMO's defaults for each class, and the types that a vTypeDistribution stands for."""

import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from bdrp_sumo.inputs.config import with_named_files
from bdrp_sumo.inputs.xml import Attributes, look_up, number, xml_content
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Ints

BUILT_IN = {
    "DEFAULT_VEHTYPE": "passenger", "DEFAULT_BIKETYPE": "bicycle", "DEFAULT_TAXITYPE": "taxi",
    "DEFAULT_RAILTYPE": "rail", "DEFAULT_PEDTYPE": "pedestrian", "DEFAULT_CONTAINERTYPE": "container",
}  # fmt: skip
_TYPE_TAG = re.compile(rb"""</?vType(?:Distribution)?\b(?:[^>"']|"[^"]*"|'[^']*')*>""")

TypeGroups = Mapping[str, list[str]]
"""For names that stand for several vehicle types, the ids of those types."""


class _Defaults(NamedTuple):
    length_m: float = 5.0
    min_gap_m: float = 2.5
    max_kmh: float = 200.0
    accel_ms2: float = 2.6
    sigma: float = 0.5
    speed_dev: float = 0.0
    desired_kmh: float = 10_000.0


_CARS = ("passenger", "private", "vip", "hov", "evehicle", "custom1", "custom2")
_BY_NAME = dict.fromkeys(_CARS, _Defaults(speed_dev=0.1)) | {
    "taxi": _Defaults(speed_dev=0.05),
    "emergency": _Defaults(6.5),
    "delivery": _Defaults(6.5, speed_dev=0.05),
    "truck": _Defaults(7.1, 2.5, 130, 1.3, 0.5, 0.05),
    "trailer": _Defaults(16.5, 2.5, 130, 1.1, 0.5, 0.05),
    "bus": _Defaults(12, 2.5, 100, 1.2),
    "coach": _Defaults(14, 2.5, 100, 2.0, 0.5, 0.05),
    "motorcycle": _Defaults(2.2, 2.5, 200, 6.0, 0.5, 0.1),
    "moped": _Defaults(2.1, 2.5, 60, 1.1, 0.5, 0.1),
    "bicycle": _Defaults(1.6, 0.5, 50, 1.2, 0.5, 0.1, 20),
    "scooter": _Defaults(1.2, 0.5, 25, 1.2, 0.5, 0.1, 20),
    "pedestrian": _Defaults(0.215, 0.25, 37.58, 1.5, 0.5, 0.1, 5),
    "wheelchair": _Defaults(1.2, 0.5, 30, 1.5, 0.5, 0.1, 5),
    "tram": _Defaults(22, 2.5, 80, 1.0, 0),
    "rail_urban": _Defaults(109.5, 5, 100, 1.0, 0),
    "subway": _Defaults(109.5, 5, 100),
    "rail": _Defaults(135, 5, 160, 0.25, 0),
    "rail_electric": _Defaults(200, 5, 220, 0.5, 0),
    "rail_fast": _Defaults(200, 5, 330, 0.5, 0),
    "ship": _Defaults(17, 2.5, 14.85, 0.1, 0, 0.1),
    "aircraft": _Defaults(72.7),
    "container": _Defaults(6.096),
    "drone": _Defaults(0.5),
}
_BY_CLASS = {classes.BIT[name]: defaults for name, defaults in _BY_NAME.items()}


class VehicleType(NamedTuple):
    """What the CTM uses of a `<vType>`."""

    id: str
    vclass: int
    length_m: float
    min_gap_m: float
    max_speed_ms: float
    desired_speed_ms: float  # Like a speed limit, it is multiplied by the driver's speed factor.
    accel_ms2: float
    tau_s: float
    sigma: float
    factor_mean: float
    factor_dev: float
    factor_low: float
    factor_high: float
    scale: float


def read_type(attributes: Attributes, default_speed_dev: float = -1.0, base: VehicleType | None = None) -> VehicleType:
    """A `<vType>`. What it leaves out comes from the `base` that its refId names, or else from its class.

    A `default_speed_dev` of 0 or more stands in for the class's.
    """
    name = attributes["id"]
    named = look_up(classes.BIT, attributes.get("vClass", BUILT_IN.get(name, "passenger")), "vClass")
    vclass = base.vclass if base and "vClass" not in attributes else named
    usual = _BY_CLASS.get(vclass, _Defaults())
    base = base or _of_class(usual, default_speed_dev if default_speed_dev >= 0 else usual.speed_dev)
    if "speedFactor" in attributes:
        mean, dev, low, high = _speed_factor(attributes["speedFactor"], base.factor_dev)
        base = base._replace(factor_mean=mean, factor_dev=dev, factor_low=low, factor_high=high)
    desired_ms, max_ms = base.desired_speed_ms, base.max_speed_ms
    if "desiredMaxSpeed" in attributes:
        desired_ms = number(attributes, "desiredMaxSpeed", positive=True)
        max_ms = max(max_ms, desired_ms) if usual.desired_kmh < usual.max_kmh else max_ms
    elif "maxSpeed" in attributes and usual.desired_kmh < usual.max_kmh:
        desired_ms = number(attributes, "maxSpeed", positive=True)
    return with_driver(base, attributes)._replace(
        id=name,
        vclass=vclass,
        length_m=number(attributes, "length", base.length_m, positive=True),
        min_gap_m=number(attributes, "minGap", base.min_gap_m),
        max_speed_ms=number(attributes, "maxSpeed", max_ms, positive=True),
        desired_speed_ms=desired_ms,
        factor_dev=number(attributes, "speedDev", base.factor_dev),
        scale=number(attributes, "scale", base.scale),
    )


def with_driver(kind: VehicleType, attributes: Attributes) -> VehicleType:
    """With the car-following values of a `<vType>`, or of an element such as `<carFollowing-Krauss>` within it."""
    return kind._replace(
        accel_ms2=number(attributes, "accel", kind.accel_ms2, positive=True),
        tau_s=number(attributes, "tau", kind.tau_s, positive=True),
        sigma=number(attributes, "sigma", kind.sigma),
    )


def _of_class(usual: _Defaults, speed_dev: float) -> VehicleType:
    body = (usual.length_m, usual.min_gap_m, usual.max_kmh / 3.6, usual.desired_kmh / 3.6)
    return VehicleType("", 0, *body, usual.accel_ms2, 1.0, usual.sigma, *_speed_factor("1", speed_dev), 1.0)


def _speed_factor(text: str, speed_dev: float) -> tuple[float, float, float, float]:
    """Mean, deviation and bounds, from a number, norm(mean, dev) or normc(mean, dev, low, high)."""
    call = re.fullmatch(r"\s*normc?\((.*)\)\s*", text)
    try:
        values = [float(part) for part in (call[1].split(",") if call else [text])]
    except ValueError:
        values = []
    if len(values) == 1:
        values += [speed_dev, min(0.2, values[0]), max(2.0, values[0])]
    elif len(values) == 2:
        values += [0.0, math.inf]
    if len(values) != 4 or not (0 < values[0] < math.inf and 0 <= values[1] < math.inf and values[2] <= values[3]):
        raise ValueError(f"speedFactor {text!r} is neither a positive number nor norm(...) or normc(...)")
    return values[0], values[1], values[2], values[3]


def column(types: list[VehicleType], field: str) -> np.ndarray:
    """One field of every type."""
    return np.array([getattr(each, field) for each in types])


def draw_speed_factors(types: list[VehicleType], type_of: Ints, random: np.random.Generator) -> Floats:
    """A factor for each vehicle, drawn again while it lies outside its type's bounds."""
    mean, dev, low, high = (column(types, f"factor_{name}")[type_of] for name in ("mean", "dev", "low", "high"))
    low = np.maximum(low, np.minimum(mean, 0.05))  # A driver who wants no speed at all would never arrive.
    factors = random.normal(mean, dev)
    for _ in range(20):
        again = np.flatnonzero((factors < low) | (factors > high))
        factors[again] = random.normal(mean[again], dev[again])
    return np.clip(factors, low, high)


def read_type_groups(files: Iterable[Path]) -> TypeGroups:
    """The members of each vTypeDistribution."""
    return _distributions(_type_elements(files))


def types_by_group(files: Iterable[Path]) -> TypeGroups:
    """The types of each vehicle class, and the members of each vTypeDistribution."""
    elements = _type_elements(files)
    class_of = dict(BUILT_IN)
    for each in elements.iterfind(".//vType[@id]"):
        name = each.attrib["id"]
        class_of[name] = each.get("vClass") or class_of.get(each.get("refId", name), "passenger")
    groups: dict[str, list[str]] = {}
    for name, vclass in class_of.items():
        todays_name = classes.NAMES[classes.BIT.get(vclass, 1).bit_length() - 1]
        groups.setdefault(todays_name, []).append(name)
    return {**groups, **_distributions(elements)}


def _type_elements(files: Iterable[Path]) -> ElementTree.Element:
    """Searched for in the files' bytes, as a large demand is slow to parse. A broken file is left to the engine."""
    tags = [tag for path in with_named_files(files) for tag in _TYPE_TAG.findall(xml_content(path))]
    try:
        return ElementTree.fromstring(b"".join([b"<types>", *tags, b"</types>"]))
    except ElementTree.ParseError:
        return ElementTree.Element("types")


def _distributions(elements: ElementTree.Element) -> TypeGroups:
    return {
        group.get("id", ""): group.get("vTypes", "").split()
        + [each.get("id") or each.get("refId", "") for each in group]
        for group in elements.iter("vTypeDistribution")
    }
