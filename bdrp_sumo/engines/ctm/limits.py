"""Name what a scenario holds that the CTM does not model."""

import re
from collections import Counter
from collections.abc import Container
from importlib.util import find_spec
from pathlib import Path

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.features import scan


def notes(config: Config, written: Container[str]) -> list[str]:
    """`written` are the outputs that this run does write. An option that SUMO does not have is an error."""
    known = _sumo_options()
    for name in config.options:
        if known and name not in known:
            raise BdrpError(f"SUMO has no option {name!r}.{did_you_mean(name, known)}")
    files = (config.net_file, *config.additional_files, *config.route_files)
    options = {name: value for name, value in config.options.items() if name not in written}
    return [f"The CTM does not model {sighting}." for sighting in scan("ctm", files, options)]


def check_options(config: Config) -> list[str]:
    return list(config.options)


def unmodelled(config: Config, seen: Counter[str], ignored: list[str]) -> list[str]:
    return notes(config, config.options.keys() - ignored)


def _sumo_options() -> set[str]:
    """From the schema in SUMO's data package. Empty where that is not installed."""
    package = find_spec("sumo_data")
    for folder in (package and package.submodule_search_locations) or ():
        schema = Path(folder, "data/xsd/types/sumoConfigurationType.xsd")
        if schema.is_file():
            return set(re.findall(r'<xsd:element name="([^"]+)"', schema.read_text(encoding="utf-8")))
    return set()
