"""Where scenarios are kept, in the package and in the cache, and how their files are written."""

import gzip
import hashlib
import math
import re
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.cache import cache_folder
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs import xml
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.network import Network

_HERE = Path(__file__).resolve().parent
DATA = _HERE / "data" if (_HERE / "data").is_dir() else _HERE.parents[1]
"""Holds networks/, routes/ and sumocfg/: inside the package in a wheel, and beside it in a checkout."""

MAP_CHECKSUM = "map.sha256"
"""Lies beside the config of a shipped scenario that was built from a map."""
FLEETS = {"nguyen": 1560, "hankou": 1400, "hankou-accident": 1400}
"""Each shipped scenario, and how many vehicles it has."""

MOST_MADE = 10_000_000
"""The most vehicles in a scenario that is made here."""

_COMPLETE = "contents.txt"
FROM_ITS_START = 'departLane="best" departSpeed="max"'


class Kind(NamedTuple):
    """A vehicle type that is written into a scenario, with what its routes depend on."""

    id: str
    vclass: int  # Its bit.
    max_speed_ms: float
    definition: str  # The <vType>.

    def __str__(self) -> str:
        return f"a vehicle of type {self.id!r}" if self.id else "a car"


CAR = Kind("", classes.BIT["passenger"], math.inf, "")
"""SUMO's default type, which needs no definition."""


class Vehicle(NamedTuple):
    id: str
    depart_s: float
    route: Ints
    placing: str = FROM_ITS_START
    """SUMO's attributes for where and how it starts and ends."""
    kind: Kind = CAR
    zones: str = ""  # From which to which, for a trip of a matrix.


class Unmatched(NamedTuple):
    """A row of unmatched.csv."""

    line: int | None  # None in an XML file.
    id: str
    reason: str


class Matched(NamedTuple):
    vehicles: list[Vehicle]  # By departure.
    unmatched: list[Unmatched]


def cached(name: str, inputs: Iterable[Path], build: Callable[[Path], object]) -> Path:
    """The folder that `build` fills from these files. It is built once, however many processes ask at a time."""
    from filelock import FileLock

    folder = cache_folder("scenarios").absolute() / f"{name}-{_fingerprint([*inputs, *_recipe()])}"
    if _is_complete(folder):
        return folder
    draft = folder.with_name(f"{folder.name}.part")
    try:
        with FileLock(folder.with_name(f"{folder.name}.lock")):
            if not _is_complete(folder):
                for leftover in (draft, folder):
                    shutil.rmtree(leftover, ignore_errors=True)
                draft.mkdir()
                try:
                    build(draft)
                    listing = "\n".join(_entry(path) for path in sorted(draft.iterdir()))
                    (draft / _COMPLETE).write_text(listing, encoding="utf-8")
                    draft.rename(folder)
                finally:
                    shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise BdrpError(f"Cannot build {folder}: {error.strerror or error}. BDRP_CACHE moves the cache.") from None
    return folder


def _entry(path: Path) -> str:
    return f"{file_digest(path)} {path.name}"


def _is_complete(folder: Path) -> bool:
    """Cleaners of caches and temporary folders delete single files, and a power cut can leave zeros in one."""
    try:
        entries = (folder / _COMPLETE).read_text(encoding="utf-8").splitlines()
        return bool(entries) and all(entry == _entry(folder / entry.partition(" ")[2]) for entry in entries)
    except (OSError, ValueError, BdrpError):
        return False


def _recipe() -> list[Path]:
    """The code and the options that built scenarios follow from."""
    router = _HERE.parent / "inputs" / "demand" / "fastest_paths.py"
    return [*sorted(_HERE.glob("*.py")), router, *sorted((DATA / "networks").glob("osm.*"))]


def _fingerprint(files: Iterable[Path]) -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        digest = hashlib.sha256(version("eclipse-sumo").encode())
    except PackageNotFoundError:
        digest = hashlib.sha256()
    for path in files:
        digest.update(file_digest(path).encode())
    return digest.hexdigest()[:16]


def write_routes(
    path: Path, network: Network, vehicles: Iterable[Vehicle], label: str, kinds: Iterable[Kind] = ()
) -> None:
    """Write vehicles that come in order of departure, after their `kinds`. A name that ends in .gz is compressed."""
    from xml.sax.saxutils import escape, quoteattr  # Slow to import, and a run writes no routes.

    names = [escape(name, {'"': "&quot;"}) for name in network.edge_ids]
    with path.open("wb") as raw, gzip.GzipFile("", "wb", 1, raw, mtime=0) if path.suffix == ".gz" else raw as file:
        file.write(f"{xml.DECLARATION}{xml.comment(label)}<routes>\n".encode())
        file.write("".join(f"    {kind.definition}\n" for kind in kinds if kind.definition).encode())
        for name, depart_s, route, placing, kind, _ in vehicles:
            type_id = f" type={quoteattr(kind.id)}" if kind.id else ""
            edges = " ".join([names[edge] for edge in route.tolist()])
            start = f'<vehicle id={quoteattr(name)}{type_id} depart="{depart_s:.2f}" {placing}>'
            file.write(f'    {start}<route edges="{edges}"/></vehicle>\n'.encode())
        file.write(b"</routes>\n")


def write_config(
    path: Path, net_file: str, route_file: str, label: str, *, additional_file: str = "", begin_s: int = 0
) -> Path:
    """Write a .sumocfg. The names of its files are relative to it."""
    options = {"net-file": net_file, "route-files": route_file, "additional-files": additional_file, "begin": begin_s}
    return xml.write_config(path, options, label)


def write_network(built: Path, net_file: Path, label: str) -> None:
    """Put the label in place of netconvert's header, whose date and paths would make every build differ."""
    text = built.read_bytes()
    net_file.write_bytes(re.sub(rb"(?s)<!--.*?-->\r?\n", lambda _: xml.comment(label).encode(), text, count=1))
