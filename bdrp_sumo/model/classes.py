"""SUMO's vehicle classes as bits of one integer, and the names of vehicle types."""

from collections.abc import Iterable
from functools import cache

NAMES = (
    "ignoring", "private", "emergency", "authority", "army", "vip", "pedestrian", "passenger", "hov", "taxi", "bus",
    "coach", "delivery", "truck", "trailer", "motorcycle", "moped", "bicycle", "evehicle", "tram", "rail_urban",
    "rail", "rail_electric", "rail_fast", "ship", "container", "cable_car", "subway", "aircraft", "wheelchair",
    "scooter", "drone", "custom1", "custom2",
)  # fmt: skip
_OLD_NAMES = {
    "public_emergency": "emergency", "public_authority": "authority", "public_army": "army",
    "public_transport": "bus", "transport": "truck", "lightrail": "tram", "cityrail": "rail_urban",
    "rail_slow": "rail",
}  # fmt: skip
BIT = {name: 1 << index for index, name in enumerate(NAMES)}
BIT |= {old: BIT[new] for old, new in _OLD_NAMES.items()}
ALL = (1 << len(NAMES)) - 1
AUDIENCES = (1 << 63) - 1 - ALL
"""The bits that are left. Each can stand for those whom some rule of a scenario is for, such as certain types."""


def mask(names: Iterable[str]) -> int:
    """The bits of these classes. Unknown names add nothing."""
    bits = 0
    for name in names:
        bits |= ALL if name == "all" else BIT.get(name, 0)
    return bits


def names_of(bits: int) -> str:
    """As in an `allow` attribute."""
    return " ".join(name for name in NAMES if bits & BIT[name])


@cache
def permitted(allow: str | None, disallow: str | None) -> int:
    """The classes let in by SUMO's `allow` and `disallow` attributes. The class `ignoring` may drive anywhere."""
    if allow:
        return mask(allow.split()) | BIT["ignoring"]
    return ALL & ~mask((disallow or "").split()) | BIT["ignoring"]


MOTOR = ALL & ~mask(["ignoring", "pedestrian", "wheelchair", "bicycle", "scooter"])
"""A lane that admits none of these is a sidewalk or a cycle lane, and is no part of a road's storage."""


def plain_type(vehicle: str, type_id: str) -> str:
    """SUMO gives a vehicle a type of its own, TYPE@VEHICLE, when one of its values is changed. TYPE may hold an @."""
    return type_id.removesuffix(f"@{vehicle}")
