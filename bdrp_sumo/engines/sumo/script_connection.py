"""The connection that a user's script gets. It behaves as `traci` does, even where SUMO is libsumo.

libsumo takes fewer keywords and fewer types than traci, lacks some of its constants, and has classes and an exception
of its own. A call goes straight to libsumo, and only one that it turns down is put into the form that it takes.
"""

import inspect
import re
from collections.abc import Callable, Iterable
from copy import copy
from functools import partial
from importlib import import_module
from typing import Any, Protocol

import numpy as np

_WRONG_TYPE = re.compile(r"argument (\d+) of type '(int|double|bool|std::string)\b")
_TYPES: dict[str, Callable[[Any], Any]] = {"int": int, "double": float, "bool": bool, "std::string": str}


class StepFunction(Protocol):
    moves_vehicles: bool
    """Whether it may put a vehicle somewhere else."""

    def __call__(self, connection: Any, /) -> None: ...


class ScriptConnection:
    """`api` is libsumo, or one of traci's connections."""

    def __init__(self, api: Any) -> None:
        self._api = api
        self._traci = import_module("traci")
        self._shared = {domain._name: getattr(api, domain._name) for domain in import_module("traci.domain").DOMAINS}
        self.TraCIException = import_module("traci.connection").TraCIException
        if inspect.ismodule(api):
            caught = {self.TraCIException, self._traci.exceptions.TraCIException, api.TraCIException}
            self.TraCIException = type("TraCIException", tuple(sorted(caught, key=repr, reverse=True)), {})
            self._shared = {name: self._domain(name) for name in self._shared}
        self._domains = [(own, self._shared[own._name]) for own in import_module("traci.domain").DOMAINS]
        self._shared |= {"getConnection": lambda label="default": self, "isLoaded": lambda: True}
        self._shared |= {name: getattr(api, name) for name in ("addStepListener", "removeStepListener", "getVersion")}
        self._shared |= {"simulationStep": api.simulationStep, "close": api.close}
        vars(self).update(self._shared)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._api if hasattr(self._api, name) else self._traci, name)

    def call(self, script: StepFunction) -> None:
        """Meanwhile the module `traci` leads to this simulation too, as it does in a plain loop."""
        names = vars(self._traci)
        before = {name: names[name] for name in self._shared}
        names.update(self._shared)
        idle = [(own, vars(own)) for own, _ in self._domains]
        for own, connected in self._domains:  # For `from traci import vehicle`.
            own.__dict__ = vars(connected)
        try:
            script(self)
        finally:
            names.update(before)
            for own, attributes in idle:
                own.__dict__ = attributes

    def _domain(self, name: str) -> Any:
        domain = copy(next(each for each in import_module("traci.domain").DOMAINS if each._name == name))
        domain._connection = None
        for command, function in inspect.getmembers(getattr(self._api, name), inspect.isfunction):
            adapted = self._adapted(function, getattr(domain, command, function))
            answer = _OTHER_ANSWERS.get(f"{name}.{command}")
            setattr(domain, command, partial(answer, adapted) if answer else adapted)
        if name in ("vehicle", "person"):
            domain.remove = partial(_remove, domain, domain.remove)
        return domain

    def _adapted(self, function: Any, in_traci: Callable[..., Any]) -> Callable[..., Any]:
        """Most of libsumo's functions only pass their arguments on to C. To skip them pays for this one."""
        names = function.__code__.co_names
        direct = getattr(self._api._libsumo, names[1]) if len(names) == 2 and names[0] == "_libsumo" else function
        refusal = self._api.TraCIException

        def adapted(*args: Any, **keywords: Any) -> Any:
            if keywords:  # To traci, None means the default, as in depart=None.
                keywords = {key: value for key, value in keywords.items() if value is not None}
            try:
                try:
                    return direct(*args, **keywords)
                except TypeError:
                    return self._call_converted(function, _in_order(in_traci, args, keywords))
            except refusal as error:
                raise self.TraCIException(str(error)) from None

        return adapted

    def _call_converted(self, function: Callable[..., Any], args: list[Any]) -> Any:
        """traci makes a number or a text of whatever it is given. libsumo only says which it wants."""
        args = list(map(self._for_libsumo, args))
        while True:
            try:
                return function(*args)
            except TypeError as error:
                if not (wrong := _WRONG_TYPE.search(str(error))):
                    raise
                place = int(wrong[1]) - 1
                converted = _TYPES[wrong[2]](args[place])
                if type(converted) is type(args[place]):
                    raise
                args[place] = converted

    def _for_libsumo(self, value: Any) -> Any:
        lights = self._traci._trafficlight
        if isinstance(value, np.generic | np.ndarray):
            return value.tolist()
        if isinstance(value, lights.Logic):
            program = self._api.TraCILogic(value.programID, int(value.type), int(value.currentPhaseIndex), [])
            self._api.TraCILogic_phases_set(program, list(map(self._phase, value.phases)))
            program.subParameter = {str(key): str(text) for key, text in value.subParameter.items()}
            return program
        if isinstance(value, self._traci._simulation.Stage):
            return self._api.TraCIStage(**{key: self._for_libsumo(each) for key, each in vars(value).items()})
        if isinstance(value, Iterable) and not isinstance(value, str | dict):
            return tuple(map(self._for_libsumo, value))
        return value

    def _phase(self, phase: Any) -> Any:
        limits_s = float(phase.minDur), float(phase.maxDur)
        return self._api.TraCIPhase(float(phase.duration), phase.state, *limits_s, [*map(int, phase.next)], phase.name)


def _remove(domain: Any, remove: Callable[..., None], *args: Any, **keywords: Any) -> None:
    """libsumo aborts at the next step if anything is still subscribed to one who was removed."""
    name = args[0] if args else keywords.get("vehID", keywords.get("personID"))
    domain.unsubscribe(name)
    for around in import_module("traci.domain").DOMAINS:
        domain.unsubscribeContext(name, around._cmdGetID, 0.0)
    remove(*args, **keywords)


def _programs(get: Callable[..., Any], *args: Any, **keywords: Any) -> tuple[Any, ...]:
    """traci's signal programs can be changed in place, copied and saved."""
    from traci._trafficlight import Logic, Phase

    programs = []
    for own in get(*args, **keywords):
        phases = (
            Phase(each.duration, each.state, each.minDur, each.maxDur, each.next, each.name) for each in own.phases
        )
        programs.append(Logic(own.programID, own.type, own.currentPhaseIndex, tuple(phases), dict(own.subParameter)))
    return tuple(programs)


def _next_stops(get: Callable[..., Any], vehID: str) -> tuple[Any, ...]:
    """The lowest of traci's flags says that the stop has been reached."""
    return tuple(
        (
            stop.lane,
            stop.endPos,
            stop.stoppingPlaceID,
            2 * stop.stopFlags + (stop.arrival >= 0),
            stop.duration,
            stop.until,
        )
        for stop in get(vehID)
    )


def _links(get: Callable[..., Any], laneID: str, extended: bool = True) -> Any:
    return get(laneID) if extended else [link[:4] for link in get(laneID)]


_OTHER_ANSWERS: dict[str, Callable[..., Any]] = {
    "trafficlight.getAllProgramLogics": _programs,
    "trafficlight.getCompleteRedYellowGreenDefinition": _programs,
    "vehicle.getNextStops": _next_stops,
    "lane.getLinks": _links,
}
"""The commands to which libsumo answers in another form."""


def _in_order(in_traci: Callable[..., Any], args: tuple[Any, ...], keywords: dict[str, Any]) -> list[Any]:
    """The arguments as traci reads them, up to the last that is not at its default."""
    signature = inspect.signature(in_traci)
    bound = signature.bind(*args, **keywords)
    bound.apply_defaults()
    values = list(bound.args)
    defaults = [parameter.default for parameter in signature.parameters.values()]
    while values and len(values) <= len(defaults) and values[-1] is defaults[len(values) - 1]:
        values.pop()
    return values
