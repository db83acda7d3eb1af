"""Photograph the opening of the report of the tutorial's study for the manual. It needs Chromium."""

import argparse
import io
import sys
from pathlib import Path

from chromium import BROWSER, Tab, chromium
from PIL import Image

IMAGES = Path(__file__).parents[1] / "docs" / "images"
WIDTH_PX, HEIGHT_PX = 1000, 900


def photograph(tab: Tab, name: str) -> None:
    picture = Image.open(io.BytesIO(tab.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(IMAGES / name, optimize=True)
    print(f"{IMAGES / name}: {(IMAGES / name).stat().st_size:,} bytes")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path, help="The folder that the tutorial's `compare` wrote.")
    args = parser.parse_args()
    if not BROWSER:
        sys.exit("Chromium is not on the PATH.")
    with chromium() as tab:
        tab.open(args.study / "report.html", WIDTH_PX, HEIGHT_PX)
        photograph(tab, "report.png")


if __name__ == "__main__":
    main()
