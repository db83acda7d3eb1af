"""Write a scenario's files."""

import gzip
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.network import Network

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
FROM_ITS_START = 'departLane="best" departSpeed="max"'


class Vehicle(NamedTuple):
    id: str
    depart_s: float
    route: Ints
    placing: str = FROM_ITS_START
    """SUMO's attributes for where and how it starts and ends."""


class Unmatched(NamedTuple):
    """A row of unmatched.csv."""

    line: int | None  # None in an XML file.
    id: str
    reason: str


class Matched(NamedTuple):
    vehicles: list[Vehicle]  # By departure.
    unmatched: list[Unmatched]


def write_routes(path: Path, network: Network, vehicles: Iterable[Vehicle], label: str) -> None:
    """Write vehicles that come in order of departure, one at a time. A name that ends in .gz is compressed."""
    names = [escape(name, {'"': "&quot;"}) for name in network.edge_ids]
    with path.open("wb") as raw, gzip.GzipFile("", "wb", 1, raw, mtime=0) if path.suffix == ".gz" else raw as file:
        file.write(f"{_DECLARATION}{comment(label)}<routes>\n".encode())
        for name, depart_s, route, placing in vehicles:
            edges = " ".join([names[edge] for edge in route.tolist()])
            start = f'<vehicle id={quoteattr(name)} depart="{depart_s:.2f}" {placing}>'
            file.write(f'    {start}<route edges="{edges}"/></vehicle>\n'.encode())
        file.write(b"</routes>\n")


def write_config(
    path: Path, net_file: str, route_file: str, label: str, *, additional_file: str = "", begin_s: int = 0
) -> Path:
    """Write a .sumocfg. The names of its files are relative to it."""
    options = {"net-file": net_file, "route-files": route_file, "additional-files": additional_file, "begin": begin_s}
    lines = "".join(f"    <{name} value={quoteattr(str(value))}/>\n" for name, value in options.items() if value)
    path.write_bytes(f"{_DECLARATION}{comment(label)}<configuration>\n{lines}</configuration>\n".encode())
    return path


def write_network(built: Path, net_file: Path, label: str) -> None:
    """Put the label in place of netconvert's header, whose date and paths would make every build differ."""
    text = built.read_bytes()
    net_file.write_bytes(re.sub(rb"(?s)<!--.*?-->\r?\n", lambda _: comment(label).encode(), text, count=1))


def comment(text: str) -> str:
    """An XML comment that stays one, whatever file names are in the text."""
    printable = "".join(letter if letter.isprintable() else "?" for letter in text)
    return f"<!-- {re.sub('-(?=-)', '- ', printable)} -->\n"
