"""Find or build the shipped scenarios, turn maps into networks, and make demand."""

from bdrp_sumo.scenarios.shipped import find_config, with_vehicles

__all__ = ["find_config", "with_vehicles"]
