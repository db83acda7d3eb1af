"""Name what a scenario holds that the CTM does not model."""

import re
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.files import read_bytes
from bdrp_sumo.inputs.options import OUTPUT_FILES

_ELEMENTS = {
    "persons, who are left out": "person personFlow",
    "containers, which are left out": "container containerFlow",
    "triggered departures, whose vehicles are left out": "triggered-vehicle",
    "triggered stops, which last only for their duration": "triggered-stop",
    "a random departEdge or arrivalEdge, so whole routes are driven": "random-edge",
    "calibrators": "calibrator",
    "vaporizers": "vaporizer",
    "actuated and other adaptive signals, which run as fixed plans": "adaptive-signal",
    "switches between signal plans (WAUT), so the last plan runs": "WAUT",
    "rail signals and level crossings, which stay open": "rail-signal",
    "SUMO's rerouting device": "rerouting-device",
    "rerouters that change routes, destinations or parking": "routeProbReroute destProbReroute parkingAreaReroute",
    "the capacity of parking areas": "parkingArea",
    "other car-following models than Krauss": "carFollowModel",
}
_DETECTORS = (
    "e1Detector inductionLoop instantInductionLoop e2Detector laneAreaDetector e3Detector entryExitDetector "
    "edgeData laneData routeProbe vTypeProbe timedEvent"
)
_OBEYED = (
    "net-file route-files additional-files begin end scale scale-suffix seed random time-to-teleport "
    "ignore-route-errors route-steps random-depart-offset default.speeddev default.departspeed output-prefix "
    "tripinfo-output.write-unfinished tripinfo-output.write-undeparted"
)
_HARMLESS = re.compile(
    r"verbose|no-warnings|no-step-log|step-log\..*|duration-log\..*|xml-validation.*|aggregate-warnings|language"
    r"|print-options|(message-|error-)?log(\..*)?|gui-.*|start|quit-on-end|delay|window-.*|breakpoints|tracker-interval"
    r"|remote-port|num-clients|threads|junction-taz|routing-algorithm|precision.*|human-readable-time|write-license"
)
"""Options about how SUMO talks, draws or computes, which have no bearing on the traffic."""
_IN_NETWORK = {
    "adaptive-signal": rb'<tlLogic [^>]*?type="(?!static)',
    "rail-signal": rb' type="rail_(?:signal|crossing)"',
}


def check_options(config: Config) -> list[str]:
    """The options that SUMO has and the CTM does not obey. One that SUMO does not have is an error."""
    others = [name for name in config.options if name not in _OBEYED.split()]
    known = _sumo_options() if others else set()
    for name in others:
        if known and name not in known:
            raise BdrpError(f"SUMO has no option {name!r}.{did_you_mean(name, known)}")
    return [name for name in others if not _HARMLESS.fullmatch(name)]


def unmodelled(config: Config, seen: Counter[str], ignored_options: list[str]) -> list[str]:
    """Notes for the user. `seen` counts what the additional and route files hold."""
    net = read_bytes(config.net_file)
    found = {*seen, *(kind for kind, pattern in _IN_NETWORK.items() if re.search(pattern, net))}
    missing = [what for what, kinds in _ELEMENTS.items() if found.intersection(kinds.split())]
    if "load-state" in ignored_options:
        missing.append("the saved state (load-state), so the roads start empty")
    outputs = [name for name in ignored_options if name in OUTPUT_FILES]
    options = [name for name in ignored_options if name not in (*outputs, "load-state")]
    outputs += [f"<{tag}>" for tag in _DETECTORS.split() if tag in found]
    lists = (
        ("The CTM does not model", "; ".join(missing)),
        ("The CTM ignores these options of SUMO:", ", ".join(options)),
        ("The CTM does not write these outputs:", ", ".join(outputs)),
    )
    return [f"{lead} {items}." for lead, items in lists if items]


def _sumo_options() -> set[str]:
    """From the schema in SUMO's data package. Empty where that is not installed."""
    package = find_spec("sumo_data")
    for folder in (package and package.submodule_search_locations) or ():
        schema = Path(folder, "data/xsd/types/sumoConfigurationType.xsd")
        if schema.is_file():
            return set(re.findall(r'<xsd:element name="([^"]+)"', schema.read_text(encoding="utf-8")))
    return set()
