"""TraCI's exceptions. traci and libsumo each have their own, and neither is imported here."""

import sys


def refusals() -> tuple[type[Exception], ...]:
    """What a command that SUMO turns down raises. Importing libsumo replaces the name in `traci.exceptions`."""
    return _loaded("TraCIException")


def failures() -> tuple[type[Exception], ...]:
    """Whatever a call to SUMO raises."""
    return (*refusals(), *_loaded("FatalTraCIError"), ConnectionError)


def _loaded(name: str) -> tuple[type[Exception], ...]:
    modules = (sys.modules.get(module) for module in ("traci.connection", "traci.exceptions", "libsumo", "libtraci"))
    return tuple(getattr(module, name) for module in modules if hasattr(module, name))
