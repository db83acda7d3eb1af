"""What we know of SUMO's options: their other names, which of them name files, and how a command line spells them."""

import re
from collections.abc import Iterator, Mapping, Sequence

from bdrp_sumo.errors import BdrpError

INPUT_FILES = (
    "net-file", "route-files", "additional-files", "weight-files", "load-state", "fcd-output.filter-edges.input-file",
    "device.ssm.filter-edges.input-file", "astar.all-distances", "astar.landmark-distances", "device.fcd-replay.files",
    "gui-settings-file", "edgedata-files", "alternative-net-file", "selection-file",
)  # fmt: skip
OUTPUT_FILES = (
    "netstate-dump", "emission-output", "battery-output", "elechybrid-output", "chargingstations-output",
    "overheadwiresegments-output", "substations-output", "fcd-output", "person-fcd-output", "full-output",
    "queue-output", "vtk-output", "amitran-output", "summary-output", "person-summary-output", "tripinfo-output",
    "personinfo-output", "vehroute-output", "personroute-output", "link-output", "railsignal-block-output",
    "railsignal-vehicle-output", "bt-output", "lanechange-output", "stop-output", "collision-output",
    "edgedata-output", "lanedata-output", "statistic-output", "deadlock-output", "save-state.prefix",
    "save-state.files", "pedestrian.jupedsim.wkt", "pedestrian.jupedsim.py", "device.rerouting.output", "log",
    "message-log", "error-log", "device.taxi.dispatch-algorithm.output", "device.taxi.idle-algorithm.output",
    "gui-testing.setting-output", "device.ssm.file", "device.toc.file",
)  # fmt: skip
_OTHER_NAMES = {
    "configuration-file": "c configuration", "save-configuration": "C save-config", "net-file": "n net",
    "route-files": "r routes", "additional-files": "a additional", "weight-files": "w weights",
    "weight-attribute": "measure x", "human-readable-time": "H", "netstate-dump": "ndump netstate netstate-output",
    "person-fcd-output": "person-fcd", "summary-output": "summary", "tripinfo-output": "tripinfo",
    "personinfo-output": "personinfo", "vehroute-output": "vehroutes", "personroute-output": "personroutes",
    "statistic-output": "statistics-output", "begin": "b", "end": "e", "route-steps": "s",
    "device.rerouting.period": "device.routing.period",
    "device.rerouting.pre-period": "device.routing.pre-period",
    "device.rerouting.adaptation-weight": "device.routing.adaptation-weight",
    "device.rerouting.adaptation-steps": "device.routing.adaptation-steps",
    "device.rerouting.adaptation-interval": "device.routing.adaptation-interval",
    "device.rerouting.with-taz": "device.routing.with-taz with-taz", "device.rerouting.threads": "routing-threads",
    "device.fcd-replay.files": "device.fcd-replay.file", "verbose": "v", "help": "?", "version": "V",
    "xml-validation": "X", "no-warnings": "W suppress-warnings", "log": "l log-file",
    "duration-log.disable": "no-duration-log", "duration-log.statistics": "t", "random": "abs-rand", "seed": "srand",
    "gui-settings-file": "g", "quit-on-end": "Q", "game": "G", "start": "S", "delay": "d", "breakpoints": "B",
    "edgedata-files": "data-files m", "alternative-net-file": "N", "demo": "D", "disable-textures": "T",
    "save-configuration.relative": "save-config.relative", "save-commented": "save-template.commented",
    "netstate-dump.empty-edges": "dump-empty-edges netstate-output.empty-edges netstate.empty-edges",
    "netstate-dump.precision": "dump-precision netstate-output.precision netstate.precision",
    "railsignal-moving-block": "railsignal.moving-block", "default.carfollowmodel": "carfollow.model",
    "person-device.rerouting.period": "person-device.routing.period", "device.taxi.vclasses": "taxi.vclasses",
    "meso-ignore-lanes-by-vclass": "meso.ignore-lanes.by-vclass",
}  # fmt: skip
_LONG_NAMES = {other: name for name, others in _OTHER_NAMES.items() for other in others.split()}
_OPTION = re.compile(r"(--|-|\+)([A-Za-z?][\w.-]*)(?:=(.*))?", re.DOTALL)
_SWITCH_LETTERS = "HvWtQGSDTV?"


def parse_args(args: Sequence[str]) -> Iterator[tuple[str, str, bool]]:
    """Each option's long name and value, and whether it adds to the config's list (`+a file`)."""
    left = list(reversed(args))
    while left:
        word = left.pop()
        match = _OPTION.fullmatch(word)
        if not match:
            raise BdrpError(f"Expected an option for SUMO, such as --end, and found {word!r}.")
        sign, name, value = match.groups()
        if sign == "-" and len(name) > 1:  # Switches in a row, as in -vW.
            if set(name[:-1]) - set(_SWITCH_LETTERS):
                raise BdrpError(f"SUMO has no option {word}. Did you mean -{word}?")
            yield from ((long_name(letter), "true", False) for letter in name[:-1])
            name = name[-1]
        name = long_name(name)
        if value is None and left and not _OPTION.fullmatch(left[-1]):
            value = left.pop()
        if value is None and (name in INPUT_FILES or name in OUTPUT_FILES):
            raise BdrpError(f"SUMO's option {word} needs a file name.")
        yield name, "true" if value is None else value, sign == "+"


def as_args(options: Mapping[str, str]) -> list[str]:
    """The command line that gives SUMO these options. It takes an empty value only as a word of its own."""
    return [word for name, value in options.items() for word in ([f"--{name}={value}"] if value else [f"--{name}", ""])]


def long_name(option: str) -> str:
    """The name under which SUMO's help lists an option."""
    option = re.sub(r"^vehroutes\.", "vehroute-output.", re.sub(r"\.knownveh$", ".explicit", option))
    return _LONG_NAMES.get(option, option)


def is_true(text: str) -> bool:
    return text.lower() in ("1", "yes", "true", "on", "x", "t")
