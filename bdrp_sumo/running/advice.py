"""Stand between a strategy, which may be anybody's code, and the engine."""

import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.model.strategies import is_own, record_of
from bdrp_sumo.planning.route_checks import Inspector, MalformedAdviceError, added_roads
from bdrp_sumo.planning.strategy import DistributedStrategy, Strategy
from bdrp_sumo.running.user_parameters import likely_mistakes, make_strategy


class Adviser:
    """A strategy that is told of no unannounced incident. Its failures become messages, and its advice is checked."""

    def __init__(
        self, network: Network, settings: Settings, kind: type[Strategy], parameters: Mapping[str, Any]
    ) -> None:
        self._network = network
        self._name = settings.strategy
        self._dropped = 0
        self._first_dropped = self._first_way_round = ""
        self._inspector = Inspector(network)
        self._kind = kind
        self._cautions = [*_device_warnings(settings), *likely_mistakes(self._kind, settings)]
        known = replace(settings, incidents=tuple(each for each in settings.incidents if each.announced))
        with self._blame("as it started"):
            self._asked = make_strategy(kind, network, known, parameters)
            self.strategy = self._asked._bdrp_planner()

    def plan(self, snapshot: Snapshot) -> list[Any]:
        with self._blame(f"at {snapshot.time_s:.10g} s"):
            if is_own(self._name):
                self._asked._bdrp_see(snapshot)
            advice = self._asked.plan(snapshot)
            if advice is None:
                return []
            return [advice] if isinstance(advice, Reroute) else list(advice)

    def usable(self, snapshot: Snapshot, advice: list[Any]) -> list[Reroute]:
        """The advice that can be driven and changes a route. For one vehicle, the last advice counts."""
        try:
            inspected = self._inspector.inspect(snapshot, advice)
        except MalformedAdviceError as error:
            raise BdrpError(
                f"The strategy {self._name} gave bad advice at {snapshot.time_s:.10g} s: {error}. "
                f"It gave {error.advice!r:.200}."
            ) from None
        kept = []
        for reroute, fault in inspected:
            if fault:
                self._dropped += 1
                self._first_dropped = self._first_dropped or f"The first was for {_whom(snapshot, reroute)}: {fault}."
            else:
                kept.append(reroute)
        if not self._first_way_round and snapshot.keep_off.any():
            self._note_way_round(snapshot, kept)
        return kept

    def warnings(self) -> list[str]:
        dropped = f"{self._dropped} reroutes could not be driven and were dropped. {self._first_dropped}"
        own = self.strategy.warnings() if isinstance(self.strategy, DistributedStrategy) else []
        return [each for each in (*self._cautions, *own, self._first_way_round, self._dropped and dropped) if each]

    def _note_way_round(self, snapshot: Snapshot, reroutes: list[Reroute]) -> None:
        for reroute in reroutes:
            added = added_roads(snapshot, reroute)
            for edge in added[snapshot.keep_off[added]]:
                self._first_way_round = (
                    "Vehicles with no other way round a closure were sent over avoided roads. "
                    f"The first was {_whom(snapshot, reroute)}, over {self._network.edge_ids[edge]!r}."
                )
                return

    @contextmanager
    def _blame(self, when: str) -> Iterator[None]:
        try:
            yield
        except BdrpError:
            raise
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            home = self._kind.__module__
            owners = (frame.f_globals.get("__name__") for frame, _ in traceback.walk_tb(error.__traceback__))
            own = [frame for frame, owner in zip(frames, owners, strict=True) if owner == home]
            place = (own or frames)[-1]
            raise BdrpError(
                f"The strategy {self._name} failed {when}, in {Path(place.filename).name}, line {place.lineno}: "
                f"{type(error).__name__}: {error}"
            ) from error


def _device_warnings(settings: Settings) -> Iterator[str]:
    if not record_of(settings.strategy).uses_device:
        return
    if settings.engine == "ctm":
        yield (
            "The CTM has no rerouting device, so these results come from an imitation of SUMO's, "
            "which ignores device_per_turn."
        )
    if settings.avoid:
        yield "SUMO's device cannot avoid roads, so avoid had no effect on its routes."


def _whom(snapshot: Snapshot, reroute: Reroute) -> str:
    return f"{snapshot.ids[reroute.vehicle]!r} at {snapshot.time_s:.10g} s"
