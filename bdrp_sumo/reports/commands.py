"""Write the command lines that make runs, from settings as a summary stores them. Light to import."""

import json
import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bdrp_sumo.inputs.config import parse_args
from bdrp_sumo.inputs.settings_file import as_run, incident_text, settings_to_dict
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import BDRP, DEVICE, NONE
from bdrp_sumo.version import PROGRAM

_WITH_A_FLAG = ("omega", "engine", "penetration", "compliance")


def changed(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Those that a command has to name, besides the strategy and the seed. Incidents are as their flag takes them."""
    usual = settings_to_dict(Settings(engine="sumo"))
    found = {
        name: value
        for name, value in settings.items()
        if name not in ("strategy", "seed") and (name not in usual or value != usual[name])
    }
    if "incidents" in found:
        found["incidents"] = list(map(incident_text, as_run(found["incidents"])))
    return found


def command(words: Sequence[object], changes: Mapping[str, Any] | None = None, sumo_args: Sequence[str] = ()) -> str:
    """Our program with these words, then flags for the changed settings, then the options for SUMO."""
    passed_on = ["--", *sumo_args] if sumo_args else []
    return f"{PROGRAM} {shlex.join([*map(str, words), *_flags(changes or {}), *passed_on])}"


def comparing(config: Sequence[str], settings: Mapping[str, Any], sumo_args: Sequence[str]) -> str:
    """The command that sets a single run's strategy against the usual rivals. `config` is the words that name it."""
    usual = [NONE.name, BDRP.name] if settings["engine"] == "ctm" else [NONE.name, DEVICE.name, BDRP.name]
    strategies = [] if settings["strategy"] in usual else ["--strategies", *usual, settings["strategy"]]
    return command(["compare", *config, *strategies], changed(settings), without(sumo_args, "seed", "random"))


def without(sumo_args: Sequence[str], *options: str) -> list[str]:
    """SUMO's arguments by their long names, but for these options."""
    kept = [(name, text, adds) for name, text, adds in parse_args(sumo_args) if name not in options]
    return [word for name, text, adds in kept for word in (f"{'+' if adds else '--'}{name}", text)]


def sweeping(plan: Mapping[str, Any], out: str) -> str:
    """The commands that write a sweep file and run it. The plan's tables come after its other keys."""
    lines = ["version = 1"]
    for key, value in plan.items():
        if isinstance(value, Mapping) and value:
            lines += [f"[{key}]", *(f"{name} = {_toml(each)}" for name, each in value.items())]
        elif value:
            lines.append(f"{key} = {_toml(value)}")
    file = f"{out}.toml"
    return "\n".join([f"cat > {file} <<'END'", *lines, "END", command(["sweep", file, "--out", out])])


def checking(files: Mapping[str, str]) -> str:
    """The command that checks files against their checksums, and so lists them."""
    lines = []
    for name, checksum in files.items():
        escaped = name.replace("\\", "\\\\").replace("\n", "\\n")
        mark = "\\" if escaped != name else ""
        lines.append(f"{mark}{checksum}  {escaped}")
    return "\n".join(["sha256sum --check <<'END'", *lines, "END"])


def _flags(changes: Mapping[str, Any]) -> Iterator[str]:
    for name, value in changes.items():
        if name in ("incidents", "avoid"):
            for each in value:
                yield from (f"--{name.removesuffix('s')}", each)
        elif name == "emissions":
            yield "--emissions"
        elif name in _WITH_A_FLAG:
            yield from (f"--{name}", _typed(value))
        else:
            yield from ("--set", f"{name}={_typed(value)}")


def _typed(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(_typed, value))
    return value if isinstance(value, str) else str(value).lower().removesuffix(".0")


def _toml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps("none" if value is None else value, ensure_ascii=False)
