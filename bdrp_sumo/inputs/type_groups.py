"""Read which vehicle types a vTypeDistribution stands for."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from bdrp_sumo.inputs.xml import Attributes, read_xml


def read_type_groups(files: Iterable[Path]) -> Mapping[str, list[str]]:
    """The members of each vTypeDistribution."""
    groups: dict[str, list[str]] = {}
    inside: list[list[str]] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "vTypeDistribution":
            inside.append(groups.setdefault(attributes["id"], attributes.get("vTypes", "").split()))
        elif tag == "vType" and inside:
            inside[-1].append(attributes.get("refId") or attributes["id"])

    def end(tag: str) -> None:
        if tag == "vTypeDistribution":
            inside.pop()

    for path in files:
        read_xml(path, start, end)
    return groups
