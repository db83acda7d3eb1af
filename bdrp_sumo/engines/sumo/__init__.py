"""Eclipse SUMO as an engine. Every quirk of SUMO is dealt with here."""

from bdrp_sumo.engines.sumo.engine import SumoEngine
from bdrp_sumo.engines.sumo.simulation import attach
from bdrp_sumo.inputs.sumo_programs import sumo_version, why_unavailable

__all__ = ["SumoEngine", "attach", "sumo_version", "why_unavailable"]
