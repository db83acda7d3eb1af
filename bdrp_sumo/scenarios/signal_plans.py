"""Carry a config's signal plans into a new scenario, with the detectors that they read."""

import logging
import re
from collections import Counter
from pathlib import Path
from xml.etree.ElementTree import Element

from bdrp_sumo.inputs.config import Config, incidents_file
from bdrp_sumo.inputs.xml import read_elements, silence_outputs, write_elements, xml_content

_PLANS = ("tlLogic", "WAUT", "wautJunction")
_DETECTORS = ("inductionLoop", "e1Detector", "laneAreaDetector", "e2Detector")
_USED_FOR_DEMAND = ("taz", "vType")

_log = logging.getLogger("bdrp_sumo.scenarios")


def copy_signal_plans(config: Config, target: Path) -> None:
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
