"""Who is connected, who takes advice, and what a strategy may therefore know."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from hashlib import blake2b

import numpy as np

from bdrp_sumo.errors import did_you_mean
from bdrp_sumo.model.arrays import Flags, Longs, Records, spans, starts
from bdrp_sumo.model.classes import plain_type
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot

_UNSEEN, _UNCONNECTED, _CONNECTED, _REFUSES = range(4)
_HABITS = {"speed_factor": 1.0, "accel_ms2": 2.6, "tau_s": 1.0}
"""Those of SUMO's default driver, who stands in until there are _FAIR_SAMPLE connected ones."""
_FAIR_SAMPLE = 5


class Fleet:
    """Draws depend on the seed and a vehicle's id alone: they are paired across runs, and nested across shares."""

    def __init__(self, settings: Settings, type_groups: Callable[[], Mapping[str, list[str]]] = dict) -> None:
        """`type_groups` gives the members of each vTypeDistribution, whose ids may stand for their types."""
        self._settings = settings
        self._named = (*settings.include_types, *settings.exclude_types)
        self._groups = type_groups() if self._named else {}
        self._included = self._types(settings.include_types)
        self._excluded = self._types(settings.exclude_types)
        self._state = np.zeros(0, np.int8)  # By the vehicle's key.
        self.mixed = settings.penetration < 1 or bool(self._named)

    def connected(self, vehicle: str, type_id: str) -> bool:
        type_id = plain_type(vehicle, type_id)
        if type_id in self._excluded or (self._settings.include_types and type_id not in self._included):
            return False
        return self._draw("connected", vehicle, self._settings.penetration)

    def complies(self, vehicle: str) -> bool:
        """A driver takes all advice or none."""
        return self._draw("complies", vehicle, self._settings.compliance)

    def follows(self, vehicle: str, type_id: str) -> bool:
        return self.connected(vehicle, type_id) and self.complies(vehicle)

    def has_satnav(self, vehicle: str, type_id: str) -> bool:
        return self._draw("satnav", vehicle, self._settings.satnav) and not self.connected(vehicle, type_id)

    def diverts(self, vehicle: str, incident: Incident) -> bool:
        """Whether this driver goes round the incident, if it is in the way."""
        return self._draw("diverts", vehicle, 1.0 if incident.divert is None else incident.divert)

    def refused(self, key: int) -> None:
        """Note that a driver of the latest snapshot declined advice. That driver is not asked again."""
        self._state[key] = _REFUSES

    def hide(self, truth: Snapshot, unheard: Flags | None = None) -> tuple[Snapshot, Longs]:
        """What a strategy may see, and for each of its rows the row in `truth`. The `unheard` look unconnected."""
        if not self.mixed and self._settings.compliance == 1 and unheard is None:
            return truth, np.arange(len(truth.vehicles))
        state = self._states(truth)
        if unheard is not None:
            state[unheard] = _UNCONNECTED
        due = truth.vehicles["on_road"] | (truth.vehicles["depart_s"] <= truth.time_s)
        rows = np.flatnonzero((state != _UNCONNECTED) | due)
        hidden = state[rows] == _UNCONNECTED
        vehicles = truth.vehicles[rows]
        vehicles["steerable"] &= state[rows] == _CONNECTED
        for field in ("known", "first", "last", "audience", "told", "turned_back"):
            vehicles[field][hidden] = 0
        vehicles["lane"][hidden & ~vehicles["on_road"]] = -1  # Not to be seen yet, and chosen for the route.
        _like_the_connected(vehicles, hidden)
        sizes = np.where(hidden, 1, np.diff(truth.route_start)[rows])
        secret = set(vehicles["key"][hidden].tolist()) if truth.driven else set()
        view = replace(
            truth,
            ids=_names(truth.ids, rows, hidden),  # An id or a type often names a flow, and so its destination.
            types=_names(truth.types, rows, hidden),
            vehicles=vehicles,
            route_start=starts(sizes),
            route_edges=truth.route_edges[spans(truth.route_start[rows], sizes)],
            driven={key: edges for key, edges in truth.driven.items() if key not in secret},
        )
        return view, rows

    def unmatched(self, vehicles: Iterable[str], types: Iterable[str]) -> list[str]:
        """A warning for each included or excluded name that none of these vehicles answers to."""
        if not self._named:
            return []
        seen = set(map(plain_type, vehicles, types))
        return [
            f"No vehicle has the type {name!r}.{did_you_mean(name, (seen | set(self._groups)) - {name})}"
            for name in self._named
            if not self._types([name]) & seen
        ]

    def _states(self, truth: Snapshot) -> Longs:
        keys = truth.vehicles["key"]
        if keys.max(initial=-1) >= len(self._state):
            self._state = np.pad(self._state, (0, int(keys.max()) + 1))
        for row in np.flatnonzero(self._state[keys] == _UNSEEN).tolist():
            self._state[keys[row]] = _CONNECTED if self.connected(truth.ids[row], truth.types[row]) else _UNCONNECTED
        return self._state[keys].astype(np.int64)

    def _draw(self, purpose: str, vehicle: str, chance: float) -> bool:
        if chance == 1:
            return True
        digest = blake2b(f"{purpose} {self._settings.seed} {vehicle}".encode(errors="replace"), digest_size=8)
        return int.from_bytes(digest.digest()) < chance * 2**64

    def _types(self, names: Iterable[str]) -> set[str]:
        found = set(names)
        while more := {member for name in found for member in self._groups.get(name, ())} - found:
            found |= more
        return found


def _like_the_connected(vehicles: Records, hidden: Flags) -> None:
    """No sensor tells a driver's habits. They are taken to be those of the connected drivers of the same class."""
    for vclass in np.unique(vehicles["vclass"][hidden]):
        of_class = vehicles["vclass"] == vclass
        for habit, usual in _HABITS.items():
            told = vehicles[habit][of_class & ~hidden]
            vehicles[habit][of_class & hidden] = told.mean() if len(told) >= _FAIR_SAMPLE else usual


def _names(names: Sequence[str], rows: Longs, hidden: Flags) -> list[str]:
    return ["" if secret else names[row] for row, secret in zip(rows.tolist(), hidden.tolist(), strict=True)]
