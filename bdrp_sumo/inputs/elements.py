"""A scenario's XML files as lists of elements, to change them and write them again."""

from collections.abc import Iterable
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds

VEHICLES = ("vehicle", "trip", "flow")
TRAVELLERS = ("person", "personFlow", "container", "containerFlow")
TRIGGERS = ("triggered", "containerTriggered", "split")
"""Departures that wait for an event, and not for a time."""
OF_A_FLOW = ("begin", "end", "period", "number", "probability", "vehsPerHour", "perHour")
READ_THEIR_FILE = ("rerouter", "variableSpeedSign", "calibrator")
_ROOTS = ("routes", "additional", "additionals", "add", "tlLogics", "tazs", "shapes", "detectors")


def read_elements(path: Path) -> list[Element]:
    """What the file's root holds, with included files in their places. Flows take the times of their `<interval>`."""
    found: list[Element] = []
    entered: list[Element | None] = []  # None for a wrapper.
    times: Attributes = {}

    def start(tag: str, attributes: Attributes) -> None:
        parent = next(filter(lambda each: each is not None, reversed(entered)), None)
        attributes = {key: value for key, value in attributes.items() if not key.startswith(("xsi:", "xmlns"))}
        if tag in _ROOTS or (parent is None and not attributes) or not (entered or "id" in attributes):
            entered.append(None)
        elif parent is not None:
            entered.append(SubElement(parent, tag, attributes))
        elif tag == "interval":
            times.update({key: attributes[key] for key in ("begin", "end") if key in attributes})
            entered.append(None)
        else:
            found.append(Element(tag, times | attributes if tag.lower().endswith("flow") else attributes))
            entered.append(found[-1])

    def end(tag: str) -> None:
        if entered.pop() is None and tag == "interval":
            times.clear()

    read_xml(path, start, end)
    return found


def output_keys(tag: str, attributes: Attributes) -> list[str]:
    """The attributes that name a file to write."""
    keys = ("output", "dest") if tag in READ_THEIR_FILE else ("output", "dest", "file")
    return [key for key in keys if attributes.get(key)]


def delay_stops(stops: Iterable[Element], delay_s: float) -> None:
    for stop in stops:
        for key in ("until", "arrival"):
            if delay_s and (time_s := seconds(stop.get(key, "-1"))) >= 0:
                stop.set(key, f"{time_s + delay_s:.3f}")


def write_elements(path: Path, root: str, elements: Iterable[Element]) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<{root}>\n')
        for element in elements:
            indent(element, "    ", 1)
            file.write(f"    {tostring(element, 'unicode')}\n")
        file.write(f"</{root}>\n")


def write_config(path: Path, options: dict[str, str]) -> None:
    write_elements(path, "configuration", (Element(name, value=value) for name, value in options.items() if value))
