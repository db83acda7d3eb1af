"""What a summary says of the scenario that its run was made from, and the way back to that scenario."""

import hashlib
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import INPUT_FILES, Config, read_config
from bdrp_sumo.inputs.files import file_digest, read_bytes
from bdrp_sumo.results.reader import Result

_OSM_SIGNS = (b"osm-files", b"OpenStreetMap", b'<type id="highway.')


def origin_of(config: Config, folder: Path) -> dict[str, Any]:
    """Keys for the summary. Inputs that lie in the run's folder are named from there, as it may be moved."""
    home = folder.resolve()
    options: dict[str, Any] = dict(config.given)
    for name in filter(options.__contains__, INPUT_FILES):
        paths = (path.resolve() for path in config.files(name))
        options[name] = [str(path.relative_to(home) if path.is_relative_to(home) else path) for path in paths]
    last_routes_only = any(map(config.flag, ("vehroute-output.last-route", "vehroute-output.dua")))
    head = read_bytes(config.net_file, 1 << 15)  # A network names its source and its road types at the top.
    return {
        "config": str(config.path),
        "sumo_args": list(config.sumo_args),
        "inputs": {"options": options, "digest": _digest(config)},
        "reroutes_kept": not (config.options.get("vehroute-output") and last_routes_only),
        "map_credit": "© OpenStreetMap contributors" if any(sign in head for sign in _OSM_SIGNS) else None,
    }


def scenario_of(result: Result) -> Config:
    """Raises `BdrpError` if the run's scenario is gone, or is no longer the same."""
    summary = result.summary
    if not summary["config"]:
        raise BdrpError("The run was a Controller's, so its scenario is not known.")
    if not (inputs := summary.get("inputs")):
        return read_config(summary["config"], summary["sumo_args"])
    args = []
    for name, value in inputs["options"].items():
        text = value if isinstance(value, str) else ",".join(str(result.folder / path) for path in value)
        args += [f"--{name}={text}"] if text else [f"--{name}", ""]
    config = read_config(summary["config"], args)
    if inputs["digest"] != _digest(config):
        raise BdrpError(f"The files of {config.path} have changed since the run.")
    return config


def _digest(config: Config) -> str:
    return hashlib.sha256("".join(map(file_digest, config.input_files)).encode()).hexdigest()[:16]
