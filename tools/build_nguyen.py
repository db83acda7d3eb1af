"""Rebuild Nguyen's network, demand and config from the plain XML in networks/."""

from pathlib import Path

from bdrp_sumo.scenarios.nguyen import rebuild

if __name__ == "__main__":
    rebuild(Path(__file__).resolve().parents[1])
