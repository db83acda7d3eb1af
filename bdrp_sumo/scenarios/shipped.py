"""The scenarios that come with the package, by name."""

import os
import re
from numbers import Integral
from pathlib import Path

from bdrp_sumo.cache import cache_folder
from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.files import FileName, user_path
from bdrp_sumo.scenarios.scenario_files import DATA, FLEETS, MOST_MADE


def find_config(name: FileName, *, osm: FileName | None = None) -> Path:
    """The .sumocfg of this name on disk, or else the shipped one. Hankou is built on first use, from `osm` if given."""
    path = user_path(name)
    if os.path.isfile(path):  # noqa: PTH113 (Path's own raises for a name that is too long)
        return path.absolute()
    if scenario := shipped_name(name):
        return with_vehicles(scenario, FLEETS[scenario], osm=osm)
    if os.path.isdir(path):  # noqa: PTH112
        inside = ", ".join(str(config) for config in sorted(path.glob("*.sumocfg")))
        raise BdrpError(f"{name} is a folder, not a .sumocfg file." + (f" It holds {inside}." if inside else ""))
    known = [f"{scenario}.sumocfg" for scenario in FLEETS]
    beside = path.parent.glob("*.sumocfg") if os.path.isdir(path.parent) else ()  # noqa: PTH112
    hint = did_you_mean(str(path), [*map(str, beside), *known])
    raise BdrpError(f"Cannot find {name}, on disk or among the shipped scenarios ({', '.join(known)}).{hint}")


def with_vehicles(name: FileName, vehicles: int, *, osm: FileName | None = None) -> Path:
    """The .sumocfg of a shipped scenario with a fleet of this size."""
    scenario = shipped_name(name)
    if scenario is None:
        raise BdrpError(
            f"Only the shipped scenarios ({', '.join(FLEETS)}) come in any size, and {name} is not one. "
            "Use SUMO's --scale, or make new demand with `python -m bdrp_sumo scenario`."
        )
    if isinstance(vehicles, bool) or not isinstance(vehicles, Integral) or not 1 <= vehicles <= MOST_MADE:
        raise BdrpError(f"vehicles must be a whole number from 1 to {MOST_MADE:,}, not {vehicles!r}.")
    if scenario == "nguyen" and vehicles == FLEETS[scenario]:
        return DATA / "sumocfg" / "nguyen.sumocfg"
    if scenario == "nguyen":
        from bdrp_sumo.scenarios import nguyen

        return nguyen.config(int(vehicles))
    from bdrp_sumo.scenarios import hankou

    return hankou.config(int(vehicles), osm, accident=scenario == "hankou-accident")


def is_shipped(file: Path) -> bool:
    """Whether a file belongs to a shipped scenario, and so comes with the package or is built by it."""
    homes = (DATA / "sumocfg", DATA / "networks", DATA / "routes", cache_folder("scenarios"))
    return any(file.resolve().is_relative_to(home.resolve()) for home in homes)


def other_fleet_size(config: Path) -> int | None:
    """How many vehicles a shipped scenario has, if it was built with another number than its own."""
    size = re.fullmatch(rf"{re.escape(config.stem)}-(\d+)-\w+", config.parent.name)
    return int(size[1]) if size and int(size[1]) != FLEETS.get(config.stem) else None


def shipped_name(name: FileName) -> str | None:
    """The shipped scenario that this names. A path into some other folder names none: it is a mistake."""
    path = Path(name)
    stem = path.name.lower().removesuffix(".sumocfg")
    return stem if stem in FLEETS and path.parent in (Path(), Path("sumocfg")) else None
