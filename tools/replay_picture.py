"""Make the README's moving picture of the replay, from real runs in SUMO of a generated city. It needs Chromium."""

import argparse
import io
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.city import generate_city
from chromium import BROWSER, chromium
from PIL import Image

import bdrp_sumo
from bdrp_sumo.judging.study import Study
from bdrp_sumo.reports.replay import write_replay
from bdrp_sumo.results.layout import REPLAY

SIZE_PX = (960, 680)
FRAMES, FRAME_MS, LAST_FRAME_MS = 100, 100, 2000
MOST_BYTES = 1_500_000
AS_IF_PLAYING = "document.querySelector('.go').remove(); document.querySelector('.stop').style.display = 'block'"
SEEK = """{{
    const slider = document.getElementById("time");
    slider.value = +slider.min + {share} * (slider.max - slider.min);
    slider.dispatchEvent(new Event("input"));
}}"""


def run_city(folder: Path) -> list[dict[str, Any]]:
    config = generate_city(folder / "scenario", edges=224, vehicles=1400, duration_s=600, seed=1)
    return [
        bdrp_sumo.run(config, strategy=strategy, seed=seed, out=folder / f"{strategy}-{seed}").summary
        | {"scenario": "a generated city", "folder": f"{strategy}-{seed}"}
        for strategy in ("none", "bdrp")
        for seed in (1, 2, 3)
    ]


def photograph(page: Path) -> list[Image.Image]:
    frames = []
    with chromium() as tab:
        tab.open(page, *SIZE_PX)
        tab.run(AS_IF_PLAYING)
        for frame in range(FRAMES):
            tab.run(SEEK.format(share=(frame + 1) / FRAMES))
            frames.append(Image.open(io.BytesIO(tab.screenshot())).convert("RGB"))
    return frames


def save_gif(frames: list[Image.Image], path: Path) -> None:
    """All frames share one palette, so that only what moves is stored. The loop starts with queues in view."""
    samples = frames[:: len(frames) // 6]
    strip = Image.new("RGB", (SIZE_PX[0], SIZE_PX[1] * len(samples)))
    for row, frame in enumerate(samples):
        strip.paste(frame, (0, SIZE_PX[1] * row))
    palette = strip.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1)
    order = [(frame + len(frames) * 2 // 5) % len(frames) for frame in range(len(frames))]
    first, *rest = (frames[frame].quantize(palette=palette, dither=Image.Dither.NONE) for frame in order)
    durations = [LAST_FRAME_MS if frame == len(frames) - 1 else FRAME_MS for frame in order]
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--image", type=Path, default=Path(__file__).parents[1] / "docs" / "images" / "replay.gif")
    args = parser.parse_args()
    if not BROWSER:
        sys.exit("Chromium is not on the PATH.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_replay(folder, Study(folder, run_city(folder)).cases[0])
        save_gif(photograph(folder / REPLAY), args.image)
    print(f"{args.image}: {args.image.stat().st_size:,} bytes")
    if args.image.stat().st_size > MOST_BYTES:
        sys.exit("That is too large for the README.")


if __name__ == "__main__":
    main()
