"""Tiny scenarios for tests, and plain SUMO to compare with.

    config = tiny.scenario(tmp_path, tiny.flow(60))        # On the fork.
    config = tiny.scenario(tmp_path, routes, net=tiny.grid(), additional="...", options={"end": 300})

Networks are the text of a .net.xml file, and each is built once per process.
"""

import tempfile
from functools import cache
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

from bdrp_sumo.cache import compiled_folder
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.planning.route_checks import Inspector

SHORT = "in ab bd out"
LONG = "in ac cd out"
_UNCHECKED = ("--xml-validation", "never")  # To load the schemas takes a third of the time, and these files name none.


def element(tag, attributes):
    return f"<{tag} {' '.join(f'{key}={quoteattr(str(value))}' for key, value in attributes.items())}/>"


@cache
def _convert(nodes, edges, connections, args):
    with tempfile.TemporaryDirectory() as name:
        files = []
        for option, tag, text in (("-n", "nodes", nodes), ("-e", "edges", edges), ("-x", "connections", connections)):
            path = Path(name, f"{tag}.xml")
            path.write_text(f"<{tag}>{text}</{tag}>", encoding="utf-8")
            files += [option, path]
        run_tool("netconvert", [*files, "-o", Path(name, "net.xml"), *_UNCHECKED, *args])
        return Path(name, "net.xml").read_text(encoding="utf-8")


def network(nodes, edges, connections="", args=("--no-turnarounds",)):
    """nodes: {id: (x, y[, attributes])}. edges: {id: (from, to[, attributes])}, by default one lane at 50 km/h."""
    return _convert(
        "".join(element("node", {"id": key, "x": x, "y": y, **dict(*more)}) for key, (x, y, *more) in nodes.items()),
        "".join(
            element("edge", {"id": key, "from": start, "to": end, "speed": 13.89, **dict(*more)})
            for key, (start, end, *more) in edges.items()
        ),
        connections,
        tuple(args),
    )


def fork(*, lanes=1, signal=False, connections="", args=("--no-turnarounds",), **changes):
    """`pre` and `in` lead to a fork: SHORT by b (400 m) or LONG by c (570 m), both to `out`.

    `signal` puts a light at b. Other keywords give an edge attributes: fork(ab={"speed": 3}).
    """
    nodes = {"p": (-600, 0), "s": (-400, 0), "a": (0, 0), "c": (200, 200), "d": (400, 0), "t": (600, 0)}
    nodes["b"] = (200, 0, {"type": "traffic_light"} if signal else {})
    ends = {"pre": "ps", "in": "sa", "ab": "ab", "bd": "bd", "ac": "ac", "cd": "cd", "out": "dt"}
    edges = {name: (*pair, {"numLanes": lanes, **changes.get(name, {})}) for name, pair in ends.items()}
    return network(nodes, edges, connections, args)


@cache
def grid(size=3, length_m=150, lanes=1, signals=False, args=()):
    """A two-way grid with nodes A0, A1, B0 ... and edges such as A0B0."""
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, "net.xml")
        kind = ["--default-junction-type", "traffic_light"] if signals else []
        run_tool(
            "netgenerate",
            ["-g", "--grid.number", size, "--grid.length", length_m, "-L", lanes, *kind, *args, "-o", path],
        )
        return path.read_text(encoding="utf-8")


def flow(vehicles=20, *, period_s=3, edges="pre " + SHORT, id="car", begin_s=0, inside="", **attributes):
    """A flow on a fixed route. `inside` is XML within it, such as a stop."""
    attributes = {"id": id, "begin": begin_s, "number": vehicles, "period": period_s, **attributes}
    return f"{element('flow', attributes)[:-2]}>{element('route', {'edges': edges})}{inside}</flow>"


def scenario(folder, routes=None, *, net=None, additional=None, options=None):
    """Write a scenario and return its config. `routes` and `additional` are the XML inside those files' roots."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "tiny.net.xml").write_text(net or fork(), encoding="utf-8")
    (folder / "tiny.rou.xml").write_text(f"<routes>{flow() if routes is None else routes}</routes>", encoding="utf-8")
    values = {"net-file": "tiny.net.xml", "route-files": "tiny.rou.xml"}
    if additional is not None:
        (folder / "tiny.add.xml").write_text(f"<additional>{additional}</additional>", encoding="utf-8")
        values["additional-files"] = "tiny.add.xml"
    lines = "\n".join(element(name, {"value": value}) for name, value in (values | (options or {})).items())
    (folder / "tiny.sumocfg").write_text(f"<configuration>\n{lines}\n</configuration>\n", encoding="utf-8")
    return folder / "tiny.sumocfg"


def trips(tripinfo):
    """The records of a tripinfo file by vehicle id, as text."""
    return {trip.get("id"): trip.attrib for trip in ElementTree.parse(tripinfo).iter("tripinfo")}


def plain_trips(config, *args):
    """The trips that SUMO makes on its own, unfinished and undeparted ones included."""
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, "trips.xml")
        flags = ["--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted"]
        run_tool("sumo", ["-c", config, "--tripinfo-output", path, *flags, *args])
        return trips(path)


def own_cache(monkeypatch, folder):
    """An empty cache of maps and scenarios. Compiled code stays shared, in this process and in those that it starts."""
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "compiled").symlink_to(compiled_folder().parent)
    monkeypatch.setenv("BDRP_CACHE", str(folder))


def skip_rendering(monkeypatch):
    """A report is still written and its figures composed. Rendering them is what takes the time."""

    def save(figure, target, **options):
        if isinstance(target, Path):
            target.touch()

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", save)


def drivable(network, snapshot, reroutes):
    """Whether each of these reroutes may be carried out."""
    return [not fault for fault in Inspector(network).faults(snapshot, reroutes)]
