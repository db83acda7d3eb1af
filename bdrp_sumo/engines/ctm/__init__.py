"""The traffic model of `ctm` as an engine. It runs a SUMO scenario without SUMO."""

from bdrp_sumo.engines.ctm.engine import CtmEngine

__all__ = ["CtmEngine"]
