"""Read a .net.xml file, and the signal plans and limits by class that additional files add to it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.signal_programs import SignalReader
from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import starts
from bdrp_sumo.model.network import LINK, Network

_GIVE_WAY_STATES = "m=sZwo"


class _Lane(NamedTuple):
    id: str
    length_m: float
    speed_ms: float
    allow: int
    shape: str
    change_allow: tuple[int, int]


class _Connection(NamedTuple):
    from_lane: str
    to_lane: str
    via: str | None
    attributes: Attributes


class _NetReader(SignalReader):
    def __init__(self) -> None:
        super().__init__()
        self.edges: dict[str, tuple[str, str]] = {}
        self.edge_lanes: dict[str, list[str]] = {}
        self.labels: dict[str, tuple[str, str]] = {}  # Type and street name.
        self.location: Attributes = {}
        self.lanes: dict[str, _Lane] = {}
        self.nodes: dict[str, tuple[float, float]] = {}
        self.junctions: list[tuple[list[str], list[str]]] = []  # Incoming lanes, and each link's response.
        self.connections: list[_Connection] = []
        self.next_inside: dict[str, str] = {}
        self.lane_exits: dict[str, list[int]] = defaultdict(list)  # Connections in the junction's order; -1 on foot.
        self.class_limits_ms: dict[str, dict[int, float]] = defaultdict(dict)
        self._type, self._sides = "", ("changeLeft", "changeRight")
        self._functions: dict[str, str] = {}
        self._open_lanes: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        get = attributes.get
        if tag == "lane":
            name, allow = attributes["id"], classes.permitted(get("allow"), get("disallow"))
            self._open_lanes.append(name)
            change = classes.permitted(get(self._sides[0]), None), classes.permitted(get(self._sides[1]), None)
            self.lanes[name] = _Lane(
                name, float(attributes["length"]), float(attributes["speed"]), allow, attributes["shape"], change
            )
        elif tag == "connection":
            self._connect(attributes)
        elif tag == "edge":
            name = attributes["id"]
            self._open_lanes = self.edge_lanes[name] = []
            self._functions[name] = get("function", "normal")
            if self._functions[name] not in ("internal", "crossing", "walkingarea"):
                self.edges[name] = (attributes["from"], attributes["to"])
                self.labels[name] = (get("type", ""), get("name", ""))
        elif tag == "location":
            self.location = self.location or attributes
        elif tag == "request" and self.junctions:
            self.junctions[-1][1].append(attributes["response"])
        elif tag == "junction" and get("type") != "internal":
            self.nodes[attributes["id"]] = (float(attributes["x"]), float(attributes["y"]))
            self.junctions.append((get("incLanes", "").split(), []))
        elif tag == "net" and is_true(get("lefthand", "")):
            self._sides = ("changeRight", "changeLeft")
        else:
            self.start_additional(tag, attributes)

    def start_additional(self, tag: str, attributes: Attributes) -> None:
        """What an additional file can hold too."""
        if tag == "type":
            self._type = attributes["id"]
        elif tag == "restriction":
            self.class_limits_ms[self._type][classes.mask([attributes["vClass"]])] = float(attributes["speed"])
        else:
            super().start(tag, attributes)

    def _connect(self, attributes: Attributes) -> None:
        source, target, via = attributes["from"], attributes["to"], attributes.get("via")
        from_lane = self.edge_lanes[source][int(attributes["fromLane"])]
        if source in self.edges and target in self.edges:
            self.lane_exits[from_lane].append(len(self.connections))
            to_lane = self.edge_lanes[target][int(attributes["toLane"])]
            self.connections.append(_Connection(from_lane, to_lane, via, attributes))
        elif self._functions[target] == "crossing":
            self.lane_exits[from_lane].append(-1)
        elif via:
            self.next_inside[from_lane] = via


def read_network(net_files: Path | Sequence[Path], additional_files: Iterable[Path] = ()) -> Network:
    """The network as SUMO would run it with these additional files. Several networks lie side by side."""
    net = _NetReader()
    paths = [net_files] if isinstance(net_files, Path) else net_files
    for path in paths:
        read_xml(path, net.start)
    net_file = ",".join(map(str, paths))
    if not net.edges or not all(net.edge_lanes[name] for name in net.edges):
        raise BdrpError(f"{net_file} is not a SUMO network: it has no edges with lanes.")
    for path in additional_files:
        read_xml(path, net.start_additional)
    try:
        return _assemble(net)
    except KeyError as error:
        raise BdrpError(f"{net_file} refers to {error}, which it does not define.") from None
    except ValueError as error:
        raise BdrpError(f"{net_file}, or a signal plan for it, has a bad number: {error}.") from None


def _assemble(net: _NetReader) -> Network:
    edge_index = {name: index for index, name in enumerate(net.edges)}
    node_index = {name: index for index, name in enumerate(net.nodes)}
    edge_lanes = [[net.lanes[name] for name in net.edge_lanes[edge]] for edge in net.edges]
    lanes = [lane for group in edge_lanes for lane in group]
    lane_index = {lane.id: index for index, lane in enumerate(lanes)}
    signals = net.plans()
    signal_index = {name: index for index, name in enumerate(signals)}

    pairs = [(edge_index[each.attributes["from"]], edge_index[each.attributes["to"]]) for each in net.connections]
    order = sorted(range(len(pairs)), key=pairs.__getitem__)
    turns = {pair: index for index, pair in enumerate(sorted(set(pairs)))}
    links = np.array(
        [(turns[pairs[i]], *_link(net, net.connections[i], lane_index, signal_index)) for i in order], LINK
    )
    foes = _foes(net, {connection: link for link, connection in enumerate(order)})
    return Network(
        edge_ids=tuple(net.edges),
        edge_from=np.array([node_index[ends[0]] for ends in net.edges.values()], np.int32),
        edge_to=np.array([node_index[ends[1]] for ends in net.edges.values()], np.int32),
        length_m=np.array([max(group[0].length_m, 0.1) for group in edge_lanes]),
        edge_shapes=tuple(group[len(group) // 2].shape for group in edge_lanes),
        edge_types=tuple(kind for kind, _ in net.labels.values()),
        edge_names=tuple(name for _, name in net.labels.values()),
        location=net.location,
        node_ids=tuple(net.nodes),
        node_xy=np.array(list(net.nodes.values())),
        lane_ids=tuple(lane_index),
        lane_start=starts([len(group) for group in edge_lanes]),
        lane_speed_ms=np.array([lane.speed_ms for lane in lanes]),
        lane_allow=np.array([lane.allow for lane in lanes], np.int64),
        change_allow=np.array([lane.change_allow for lane in lanes], np.int64),
        class_limits_ms=dict(net.class_limits_ms),
        turn_start=starts(np.bincount(np.array([pair[0] for pair in turns], int), minlength=len(edge_index))),
        turn_to=np.array([pair[1] for pair in turns], np.int32),
        link_start=starts(np.bincount(links["turn"], minlength=len(turns))),
        links=links,
        inside_lanes={lane.id: link for link, i in enumerate(order) for lane in _inside(net, net.connections[i])},
        foe_start=starts([len(group) for group in foes]),
        foes=np.array([foe for group in foes for foe in group], np.int32),
        signals=tuple(signals.values()),
    )


def _inside(net: _NetReader, connection: _Connection) -> list[_Lane]:
    """The lanes that lead across the junction."""
    inside: list[_Lane] = []
    via = connection.via
    while via and net.lanes[via] not in inside:
        inside.append(net.lanes[via])
        via = net.next_inside.get(via)
    return inside


def _link(
    net: _NetReader, connection: _Connection, lane_index: dict[str, int], signal_index: dict[str, int]
) -> tuple[int, int, int, float, float, float, int, int, bool, int, bool, bool]:
    """The fields of LINK after `turn`."""
    get, inside = connection.attributes.get, _inside(net, connection)
    allow = classes.permitted(get("allow"), get("disallow"))
    for lane in inside:
        allow &= lane.allow
    signal_letter = int(get("linkIndex", "-1"))
    return (
        lane_index[connection.from_lane],
        lane_index[connection.to_lane],
        allow,
        sum(lane.length_m for lane in inside),
        min(lane.speed_ms for lane in inside or [net.lanes[connection.to_lane]]),
        inside[0].length_m if len(inside) > 1 else 0.0,
        signal_index.get(get("tl", ""), -1) if signal_letter >= 0 else -1,
        signal_letter,
        get("state", "M") in _GIVE_WAY_STATES,
        ord(get("state", "M")[:1] or "M") % 128,
        get("keepClear", "1") not in ("0", "false"),
        get("dir", "s") in "tT",
    )


def _foes(net: _NetReader, link_of: dict[int, int]) -> list[list[int]]:
    """A junction numbers its links by incoming lane, and each response is a row of bits with link 0 last."""
    foes: list[list[int]] = [[] for _ in link_of]
    for incoming, responses in net.junctions:
        links = [link_of.get(connection, -1) for lane in incoming for connection in net.lane_exits.get(lane, ())]
        for link, response in zip(links, responses, strict=False):
            if link >= 0 and "1" in response:
                foes[link] = [foe for foe, bit in zip(links, response[::-1], strict=False) if bit == "1" and foe >= 0]
    return foes
