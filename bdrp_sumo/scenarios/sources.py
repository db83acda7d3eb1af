"""Put a source's network into a new scenario: from a map, a network, or a config with its signal plans."""

import logging
import os
import re
import shutil
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config, incidents_file, read_config
from bdrp_sumo.inputs.xml import read_elements, silence_outputs, write_elements, xml_content
from bdrp_sumo.scenarios import hankou, nguyen
from bdrp_sumo.scenarios.maps import conversion, overpass
from bdrp_sumo.scenarios.maps.osm_file import Boundary, root_tag, unpack
from bdrp_sumo.scenarios.shipped import find_config, shipped_name

CONFIG, NET, SIGNALS = "run.sumocfg", "network.net.xml", "signals.add.xml"
INCIDENTS = incidents_file(Path(CONFIG)).name

_PLANS = ("tlLogic", "WAUT", "wautJunction")
_DETECTORS = ("inductionLoop", "e1Detector", "laneAreaDetector", "e2Detector")
_USED_FOR_DEMAND = ("taz", "vType")

_log = logging.getLogger("bdrp_sumo.scenarios")


class Source(NamedTuple):
    """Where the network comes from."""

    name: str  # An OSM file, a network, a config or a shipped name. Empty for a map to download.
    hankou_map: Path | None = None
    boundary: Boundary | None = None  # The part of a map to use.
    side: str | None = None  # Where a map's traffic drives, if not where its country does.

    @property
    def shipped(self) -> str | None:
        return None if os.path.isfile(self.name) else shipped_name(self.name)  # noqa: PTH113


class SourceFiles(NamedTuple):
    """Where a source may define zones and vehicle types."""

    additional: Sequence[Path] = ()
    routes: Sequence[Path] = ()


def with_its_map(source: Source) -> Source:
    """A source with a boundary gets the name of its map's file."""
    return source._replace(name=str(_map_of(source.name, source.boundary))) if source.boundary else source


def _map_of(name: str, boundary: Boundary) -> Path:
    """The user's own map, or else the download."""
    if name:
        if shipped_name(name) or root_tag(path := find_config(name)) != "osm":
            raise BdrpError(
                f"--bbox takes a part of a map, and {name} is no OSM map. Without it, the map is downloaded."
            )
        return path
    try:
        return overpass.cached_map(boundary, "bbox")
    except (BdrpError, OSError) as error:
        raise BdrpError(
            f"Cannot download the map: {error}. Check that --bbox has each longitude before its latitude, or give an "
            f"OSM file as SOURCE. On a machine that is online, {overpass.map_link(boundary)} gives one."
        ) from None


def provide_network(folder: Path, source: Source) -> tuple[str, SourceFiles]:
    """Put the source's network in the folder, with what belongs to it. Returns its credit and its other files."""
    shipped = source.shipped
    if source.side and (shipped or root_tag(find_config(source.name)) != "osm"):
        raise BdrpError(f"--drive-on is for a map, and {source.name} has a network already.")
    if shipped == "nguyen":
        shutil.copyfile(nguyen.NET_FILE, folder / NET)
        return "", SourceFiles()
    if shipped:
        shutil.copyfile(hankou.network_file(source.hankou_map), folder / NET)
        if shipped == "hankou-accident":
            shutil.copyfile(incidents_file(find_config(source.name, osm=source.hankou_map)), folder / INCIDENTS)
        return conversion.CREDIT, SourceFiles()
    path = find_config(source.name)
    root = root_tag(path)
    if root == "osm":
        _log.info("Building the network from the map.")
        side = conversion.build_network(path, folder / NET, source.boundary, source.side)
        _log.info(f"Traffic drives on the {side}.{'' if source.side else ' If it does not there, give --drive-on.'}")
        return conversion.CREDIT, SourceFiles()
    files = SourceFiles()
    if root != "net":
        if not root.lower().endswith("configuration") and path.suffix.lower() != ".sumocfg":
            raise BdrpError(f"{source.name} is not an OSM map, a SUMO network or a .sumocfg: it starts with <{root}>.")
        config = read_config(path)
        if len(config.files("net-file")) > 1:
            raise BdrpError(f"{source.name} has several networks. Join them first: netconvert -s A,B -o joined.net.xml")
        path, files = config.net_file, SourceFiles(config.additional_files, config.route_files)
        _copy_signal_plans(config, folder / SIGNALS)
    unpack(path, folder / NET)
    return "", files


def _copy_signal_plans(config: Config, target: Path) -> None:
    """Signal plans belong to the network. The rest of the additional files goes with the old demand, and is named."""
    elements = [element for path in config.additional_files for element in read_elements(path)]
    plans = [element for element in elements if element.tag in _PLANS]
    detectors = [element for element in elements if element.tag in _DETECTORS]
    named = _words_of(plans, config.net_file) if detectors else set()
    kept = plans + [detector for detector in detectors if detector.get("id") in named]
    silence_outputs(kept)  # They would go to a folder of the old scenario.
    if kept:
        write_elements(target, "additional", kept)

    left = Counter(element.tag for element in elements if element.tag not in _USED_FOR_DEMAND)
    left -= Counter(element.tag for element in kept)
    names = [f"{count} <{tag}>" for tag, count in left.items()]
    names += [f"the option {name}" for name in config.options if not name.endswith(("-file", "-files"))]
    if incidents_file(config.path).exists():
        names.append(incidents_file(config.path).name)
    if names:
        _log.info("Left behind with the demand of %s: %s.", config.path.name, ", ".join(names))


def _words_of(plans: list[Element], net_file: Path) -> set[str]:
    """What the attributes of these plans and of the network's own say. A condition names a detector as in z:ID."""
    values = [value for plan in plans for element in plan.iter() for value in element.attrib.values()]
    for plan in re.findall(rb"(?s)<tlLogic\b.*?</tlLogic>", xml_content(net_file)):
        values += re.findall(r'="([^"]*)"', plan.decode(errors="replace"))
    words = set(re.split(r"[\s()!]+", " ".join(values)))
    return {*values, *words, *(word.partition(":")[2] for word in words)}
