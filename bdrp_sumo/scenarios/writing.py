"""Write a scenario's route file and config."""

import gzip
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.network import Network

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


class Vehicle(NamedTuple):
    id: str
    depart_s: float
    route: Ints
    placing: str = 'departLane="best" departSpeed="max"'
    """SUMO's attributes for where and how it starts and ends."""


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


def write_config(path: Path, net_file: str, route_file: str, label: str, additional_files: Sequence[str] = ()) -> Path:
    """Write a .sumocfg. The names of its files are relative to it."""
    files = {"net-file": net_file, "route-files": route_file, "additional-files": ",".join(additional_files)}
    lines = "".join(f"        <{option} value={quoteattr(name)}/>\n" for option, name in files.items() if name)
    text = f"{_DECLARATION}{comment(label)}<configuration>\n    <input>\n{lines}    </input>\n</configuration>\n"
    path.write_bytes(text.encode())
    return path


def comment(text: str) -> str:
    """An XML comment that stays one, whatever file names are in the text."""
    printable = "".join(letter if letter.isprintable() else "?" for letter in text)
    return f"<!-- {re.sub('-(?=-)', '- ', printable)} -->\n"
