"""A made-up town in OpenStreetMap's format, inside Hankou's boundary, with the tags that real maps have."""

import tempfile
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.sumo_programs import run_tool

SIDE = 5


def place(column, row):
    """Longitude and latitude. Blocks are about 400 m."""
    return round(114.26 + 0.004 * column, 6), round(30.58 + 0.0036 * row, 6)


def _tags(**tags):
    return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())


def osm(*, signal=True):
    """Way 100 + n is row n and way 200 + n is column n. The middle ones are main roads, and cross at node 23."""
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for column, row in product(range(SIDE), repeat=2):
        lon, lat = place(column, row)
        tags = _tags(highway="traffic_signals") if signal and (column, row) == (2, 1) else ""
        lines.append(f'<node id="{10 * column + row + 1}" lat="{lat}" lon="{lon}">{tags}</node>')
    ways = {}
    for line in range(SIDE):
        tags = {"highway": "primary" if line == 2 else "residential"}
        ways[100 + line] = [10 * column + line + 1 for column in range(SIDE)], tags
        ways[200 + line] = [10 * line + row + 1 for row in range(SIDE)], dict(tags)
    ways[102][1].update(lanes=6, maxspeed=60, name="Straße 解放 &amp; Co")
    ways[201][1].update(oneway="yes")
    ways[300] = [1, 12], {"highway": "footway"}
    ways[301] = [12, 23], {"railway": "rail"}
    ways[302] = [34, 45], {"highway": "residential", "access": "no"}
    ways[303] = [1, 2, 12, 11, 1], {"building": "yes"}
    for name, (nodes, tags) in ways.items():
        refs = "".join(f'<nd ref="{node}"/>' for node in nodes)
        lines.append(f'<way id="{name}">{refs}{_tags(**tags)}</way>')
    return "\n".join([*lines, "</osm>\n"])


TRIPS = """\
id,depart,from_lon,from_lat,to_lon,to_lat
a,28800,114.2615,30.57995,114.2745,30.59435
b,28815.5,114.27605,30.5815,114.2615,30.58725
c,30000,114.2655,30.59085,114.2705,30.58355
"""


def drive(config, *args):
    """Run plain SUMO. Returns how many vehicles arrived, how many teleported, and their mean trip time."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "statistics.xml")
        run_tool("sumo", ["-c", config, "--statistic-output", path, "--duration-log.statistics", *args])
        root = ElementTree.parse(path).getroot()
    trips = root.find("vehicleTripStatistics")
    return int(trips.get("count")), int(root.find("teleports").get("total")), float(trips.get("duration"))


def vehicles(config):
    """The attributes of each vehicle of a scenario, with its `edges`."""
    root = ElementTree.parse(read_config(config).route_files[0]).getroot()
    return [vehicle.attrib | {"edges": vehicle[0].get("edges").split()} for vehicle in root.iter("vehicle")]
