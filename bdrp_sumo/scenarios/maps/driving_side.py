"""The side of the road on which a map's traffic drives. It follows from the country, and that from the time zone."""

from collections import Counter
from functools import cache
from importlib.resources import files

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.maps.osm_file import Boundary, Map, Node

_KEEP_LEFT = (
    "GB IE IM GG JE MT CY "  # Europe
    "BD BN BT HK ID IN JP LK MO MV MY NP PK SG TH TL "  # Asia
    "BW KE LS MU MW MZ NA SC SH SZ TZ UG ZA ZM ZW "  # Africa
    "AG AI BB BM BS DM FK GD GS GY JM KN KY LC MS SR TC TT VC VG VI "  # The Americas
    "AU CC CK CX FJ KI NF NR NU NZ PG PN SB TK TO TV WS"  # Oceania
)
"""Countries and territories, by their codes in ISO 3166."""
_SAMPLES = 200
_NEARLY_ALL = 0.9


def driving_side(found: Map, boundary: Boundary | None = None) -> str:
    """`left` or `right`. The tag driving_side counts only if most roads have it, as it usually marks an exception."""
    tagged = Counter(way.tags.get("driving_side") for way in found.roads.values())
    for side in ("left", "right"):
        if tagged[side] > tagged.total() / 2:
            return side
    nodes = found.nodes_inside(boundary)
    countries = filter(None, map(_country, nodes[:: len(nodes) // _SAMPLES + 1]))
    sides = Counter("left" if country in _KEEP_LEFT.split() else "right" for country in countries)
    for side, count in sides.items():
        if count >= _NEARLY_ALL * sides.total():
            return side
    raise BdrpError(
        f"The map lies {'across a border where traffic changes sides' if sides else 'in no country'}. "
        "Say on which side of the road its traffic drives, with --drive-on left or --drive-on right."
    )


def _country(node: Node) -> str | None:
    from tzfpy import get_tz

    country = _countries().get(get_tz(node.lon, node.lat))
    # The north of Vietnam is in Bangkok's zone. Laos lies between the two, so rough lines tell them apart.
    if country == "TH" and ((node.lat > 19 and node.lon > 102) or (node.lat > 16.5 and node.lon > 105.1)):
        return "VN"
    return country


@cache
def _countries() -> dict[str, str]:
    """By time zone."""
    lines = (files("tzdata.zoneinfo") / "zone.tab").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    return {row[2]: row[0] for row in rows}
