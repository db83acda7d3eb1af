"""Simulators. Each gives snapshots and takes reroutes."""
