"""Write the command lines that make runs, from settings as a summary stores them. Light to import."""

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bdrp_sumo.inputs.settings_file import as_run, incident_text, settings_to_dict
from bdrp_sumo.inputs.sumo_options import parse_args
from bdrp_sumo.model.settings import FLAGS, Settings
from bdrp_sumo.model.strategies import BDRP, DEVICE, NONE
from bdrp_sumo.version import PROGRAM

_DEMAND = {"scale", "fleet_size"}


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
    return {name: "none" if value is None else value for name, value in found.items()}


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


def running(plan: Mapping[str, Any], out: str) -> str:
    """The commands for a plan with the keys of a sweep file: `compare` or `accidents` if they can say it all."""
    plan = {key: value for key, value in plan.items() if value}
    settings = plan.get("settings", {})
    scenarios = _labelled(plan["scenarios"])
    strategies = _labelled(plan["strategies"])
    seeds = len(plan["seeds"])
    is_counted = plan["seeds"] == list(range(1, seeds + 1))
    if "vary" in plan or settings.keys() & _DEMAND or not (is_counted and len(scenarios) == 1 and strategies):
        return _sweeping(plan | {"seeds": seeds} if is_counted else plan, out)
    config = f"./{scenarios[0]}" if scenarios[0].startswith("-") and "=" not in scenarios[0] else scenarios[0]
    words: list[object] = ["compare", config, "--strategies", *strategies, "--seeds", seeds]
    if accidents := plan.get("accidents"):
        roads = [] if accidents is True else ["--roads", *accidents]
        words = ["accidents", config, "--strategies", *strategies, "--days", seeds, *roads]
    words += [word for key in ("osm", "counts") if key in plan for word in (f"--{key}", plan[key])]
    return command([*words, *selecting(plan), "--out", out], settings, plan.get("sumo_args", ()))


def selecting(plan: Mapping[str, Any]) -> Iterator[str]:
    """The flags that say which trips are measured."""
    if "window" in plan:
        yield from ("--window", plan["window"])
    if "types" in plan:
        yield from ("--types", ",".join(plan["types"]))
    for corridor in plan.get("corridors", ()):
        yield from ("--corridor", corridor)


def _labelled(names: Sequence[str] | Mapping[str, str]) -> list[str]:
    """As words of a command. None if a label could not be told from its name there."""
    if not isinstance(names, Mapping):
        return list(names)
    if any(label != name and re.search("^-|[=@]", label) for label, name in names.items()):
        return []
    return [name if label == name else f"{label}={name}" for label, name in names.items()]


def _sweeping(plan: Mapping[str, Any], out: str) -> str:
    """The commands that write a sweep file and run it."""
    import tomli_w

    content = tomli_w.dumps({"version": 1, **plan})
    file = f"{out}.toml"
    return f"cat > {shlex.quote(file)} <<'END'\n{content}END\n{command(['sweep', file, '--out', out])}"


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
        elif name in FLAGS:
            yield from (f"--{name}", _typed(value))
        else:
            yield from ("--set", f"{name}={_typed(value)}")


def _typed(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(_typed, value))
    return value if isinstance(value, str) else str(value).lower().removesuffix(".0")
