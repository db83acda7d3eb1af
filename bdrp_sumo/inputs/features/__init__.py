"""Which of SUMO's elements, attributes and options we understand, and which others a scenario has."""

from bdrp_sumo.inputs.features.scanner import scan
from bdrp_sumo.inputs.features.steering import STEERING_OPTIONS, Caution, caution

__all__ = ["STEERING_OPTIONS", "Caution", "caution", "scan"]
