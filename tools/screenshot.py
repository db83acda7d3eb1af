"""Take the manual's picture of the GUI from a real run.

xvfb-run -s "-screen 0 1400x900x24" python tools/screenshot.py
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import ImageGrab

MESSAGES_PX = 88
"""The foot of the window, which shows where the files lie."""


def reached_s(steps: Path) -> float:
    rows = list(csv.DictReader(steps.read_text().splitlines())) if steps.exists() else []
    return float(rows[-1]["time_s"]) if rows else 0.0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to bdrp_sumo.")
    parser.add_argument("--config", default="nguyen.sumocfg")
    parser.add_argument("--at", type=float, default=300, help="the simulated second to show, a multiple of 30")
    parser.add_argument("--image", type=Path, default=Path(__file__).parents[1] / "docs" / "images" / "gui.png")
    args, others = parser.parse_known_args()
    if args.at % 30:
        parser.error("--at must be a multiple of 30, since the run is recorded only then")
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out")
        pause = ["--breakpoints", str(args.at + 2), "--delay", "0", "--window-pos", "0,0"]
        command = [sys.executable, "-m", "bdrp_sumo", args.config, "--gui", "--out", str(out), *others, "--", *pause]
        with subprocess.Popen(command) as run:
            try:
                while reached_s(out / "steps.csv") < args.at:
                    if run.poll() is not None:
                        sys.exit("The run ended too soon.")
                    time.sleep(0.5)
                time.sleep(4)  # For the last steps to be drawn.
                args.image.parent.mkdir(parents=True, exist_ok=True)
                screen = ImageGrab.grab()
                screen.crop((0, 0, screen.width, screen.height - MESSAGES_PX)).save(args.image, optimize=True)
            finally:
                run.terminate()


if __name__ == "__main__":
    main()
