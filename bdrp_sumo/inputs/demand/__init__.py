"""Read a scenario's vehicles, trips and flows as SUMO would, into arrays."""

from bdrp_sumo.inputs.demand.table import Demand, read_demand

__all__ = ["Demand", "read_demand"]
