"""Build the networks of the study `others`, with SUMO's own tools, each as DIR/NAME/run.sumocfg."""

import argparse
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.inputs.sumo_programs import environment, run_tool

DURATION_S = 1200


class Recipe(NamedTuple):
    source: str  # netgenerate's options, or a network among SUMO's games.
    period_s: float  # Between two trips.


_SIGNALS = "--tls.guess --tls.guess.threshold 60 --no-turnarounds --tls.default-type"
RECIPES = {
    "spider": Recipe(
        f"--spider --spider.arm-number 8 --spider.circle-number 5 --spider.omit-center -L 2 {_SIGNALS} actuated", 0.45
    ),
    "random": Recipe(
        "--rand --rand.iterations 150 --rand.grid --rand.min-distance 120 "
        "--no-turnarounds --tls.guess --tls.guess.threshold 45",
        0.8,
    ),
    "nema-grid": Recipe(f"--grid --grid.number 5 --grid.length 250 --grid.attach-length 150 -L 2 {_SIGNALS} NEMA", 0.5),
    "berlin": Recipe("DRT/osm.net.xml", 0.8),
    "braunschweig": Recipe("bs3d/bs.net.xml", 3.0),
}


def build(folder: Path, recipe: Recipe) -> None:
    variables, net = environment(), folder / "net.net.xml"
    tools = Path(variables["SUMO_HOME"], "tools")
    folder.mkdir(parents=True, exist_ok=True)
    if recipe.source.startswith("--"):
        run_tool("netgenerate", [*recipe.source.split(), "--seed", 1, "-o", net])
    else:
        net.write_bytes((tools / "game" / recipe.source).read_bytes())
    demand = (
        f"-n {net.name} -r demand.rou.xml -e {DURATION_S} -p {recipe.period_s} --seed 1 --min-distance 300 --validate"
    )
    command = [sys.executable, str(tools / "randomTrips.py"), *demand.split(), "-t", 'departLane="best"']
    subprocess.run(command, cwd=folder, env=variables, check=True, capture_output=True)
    run_tool("sumo", ["-n", net, "-r", folder / "demand.rou.xml", "-C", folder / "run.sumocfg"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="DIR")
    for name, recipe in RECIPES.items():
        build(parser.parse_args().folder.absolute() / name, recipe)
