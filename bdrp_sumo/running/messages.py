"""What passes between the vehicles and the planner, and how it is delayed, blurred and lost on the way."""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from hashlib import blake2b
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Flags, Floats, Ints
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.planning.route_checks import Inspector

if TYPE_CHECKING:
    from bdrp_sumo.running.late_advice import Reach


class _Advice(NamedTuple):
    due_s: float
    key: int
    route: Ints  # All of it, from where the vehicle was.
    reroute: Reroute
    lost: bool


class Messages:
    """Draws depend on the seed, a vehicle's id and the round alone, so they are paired across strategies."""

    def __init__(self, network: Network, settings: Settings) -> None:
        if not record_of(settings.strategy).steers:  # Then no messages are sent.
            settings = replace(settings, latency_s=0, position_noise_m=0, message_loss=0)
        self._network, self._settings = network, settings
        self.perfect = not (settings.latency_s or settings.position_noise_m or settings.message_loss)
        self._round = 0
        self._under_way: deque[_Advice] = deque()

    @property
    def due_s(self) -> float:
        """When the next advice arrives. Infinite if none is under way."""
        return self._under_way[0].due_s if self._under_way else math.inf

    def report(self, truth: Snapshot) -> tuple[Snapshot, Flags | None]:
        """Begin a round. Returns the traffic as the planner has it, with the same rows, and whose report was lost.

        The planner takes it that the advice which is under way will be followed.
        """
        if self.perfect:
            return truth, None
        self._round += 1
        settings, traffic = self._settings, truth.rerouted(_fitted(truth, self._under_way))
        if not (settings.position_noise_m or settings.message_loss):
            return traffic, None
        vehicles = traffic.vehicles.copy()
        traffic = replace(traffic, vehicles=vehicles)
        loss, size, angle = self._draws("report", truth.ids).T
        if settings.position_noise_m:
            error_m = settings.position_noise_m * np.sqrt(-2 * np.log(size)) * np.cos(2 * np.pi * angle)
            seen_m = np.clip(vehicles["position_m"] + error_m, 0, self._network.length_m[vehicles["edge"]])
            vehicles["position_m"] = np.where(vehicles["on_road"], seen_m, vehicles["position_m"])
        return traffic, loss < settings.message_loss if settings.message_loss else None

    def offer(self, view: Snapshot) -> Snapshot:
        """Leave a strategy only those choices that its advice can still reach."""
        return self._reach.narrowed(view) if self._settings.latency_s or self._settings.position_noise_m else view

    def send(self, view: Snapshot, advice: Sequence[Reroute]) -> None:
        advised, due_s = view.rerouted(advice), view.time_s + self._settings.latency_s
        lost = self._draws("advice", [view.ids[each.vehicle] for each in advice])[:, 0] < self._settings.message_loss
        for each, is_lost in zip(advice, lost.tolist(), strict=True):
            key = int(view.vehicles["key"][each.vehicle])
            self._under_way.append(_Advice(due_s, key, advised.route(each.vehicle).copy(), each, is_lost))

    def receive(self, truth: Snapshot) -> tuple[list[Reroute], int, int]:
        """What arrives now and can be driven, for the rows of `truth`. Also how much came too late, or was lost."""
        due = []
        while self.due_s <= truth.time_s + 1e-6:
            due.append(self._under_way.popleft())
        arrived = [each for each in due if not each.lost]
        fitted = _fitted(truth, arrived)
        faults = self._inspector.faults(truth, fitted) if fitted else []
        usable = [each for each, fault in zip(fitted, faults, strict=True) if not fault]
        return usable, len(arrived) - len(usable), len(due) - len(arrived)

    def _draws(self, purpose: str, ids: Sequence[str]) -> Floats:
        """Three numbers between 0 and 1 for each vehicle."""
        names = (f"{purpose} {self._settings.seed} {self._round} {name}".encode(errors="replace") for name in ids)
        digests = b"".join(blake2b(name, digest_size=12).digest() for name in names)
        return (np.frombuffer(digests, "<u4").reshape(-1, 3) + 0.5) / 2**32

    @cached_property
    def _inspector(self) -> Inspector:
        return Inspector(self._network)

    @cached_property
    def _reach(self) -> "Reach":
        from bdrp_sumo.running.late_advice import Reach

        return Reach(self._network, self._settings)


def _fitted(snapshot: Snapshot, advice: Iterable[_Advice]) -> list[Reroute]:
    """The latest advice for each vehicle that is still there and can follow it, cut to its present leg."""
    latest = {each.key: each for each in advice}
    keys, fitted = snapshot.vehicles["key"], []
    for row in np.flatnonzero(np.isin(keys, list(latest)) & snapshot.vehicles["steerable"]).tolist():
        each = latest[keys[row]]
        if path := _path(snapshot, row, each.route.tolist()):
            fitted.append(each.reroute._replace(vehicle=row, path=np.array(path, np.int32)))
    return fitted


def _path(snapshot: Snapshot, row: int, advised: list[int]) -> list[int] | None:
    """The part of an advised route that replaces the vehicle's leg, if it keeps all that can no longer change."""
    route, (first, last) = snapshot.route(row).tolist(), snapshot.vehicles[["first", "last"]][row].tolist()
    head, tail = route[: first + 1], route[last:]
    end = len(advised) - len(tail)
    if advised[end:] == tail:
        for here in range(end - first - 1, -1, -1):
            if advised[here : here + first + 1] == head:
                path = advised[here + first : end + 1]
                return path if path != route[first : last + 1] else None
    return None
