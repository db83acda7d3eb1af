"""The state of one simulation.

To simulate: make `cars` with `new_cars`, fill in what a trip needs, call `start`, put down any cars that are already
on the road with `cells.place`, and call `flow.advance` as often as you like. Between two calls you may change a lane's
`speed_ms` and `barred`, read anything, and give a car a new route: write it into `routes`, set the car's `cursor` and
`end` to it and call `cells.relink`. A larger pool goes in with `state._replace(routes=..., dwell_s=...)`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.ctm.layout import Layout
from bdrp_sumo.ctm.physics import TICK_S
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records
from bdrp_sumo.model.network import CAR_SPACE_M
from bdrp_sumo.model.signals import RunningSignals, Signal

CAR = np.dtype(
    [
        # The trip.
        ("cursor", "i4"),  # routes[cursor:end] is what is left of the route, from its present edge.
        ("end", "i4"),
        ("vclass", "i8"),
        ("depart_s", "f8"),
        ("start_m", "f4"),  # Where it departs on its first edge.
        ("short_m", "f4"),  # How far before the end of its last edge it arrives.
        ("space_m", "f4"),
        ("max_speed_ms", "f4"),
        ("speed_factor", "f4"),
        ("accel_ms2", "f4"),
        ("tau_s", "f4"),
        ("sigma", "f4"),
        ("speed_ms", "f4"),  # At departure; then on reaching the end of its cell.
        # Kept by the model.
        ("cell", "i4"),  # -1 before it is due and after it has arrived.
        ("behind", "i4"),  # The next car in its cell, or -1.
        ("gate", "i4"),  # The link by which it will leave its edge, or -1 on its last.
        ("places", "i4"),
        ("refused", "?"),  # Whether it has waited for room in the next cell.
        ("distance_m", "f4"),  # Driven, counting its present edge in full.
        ("entered_s", "f8"),  # When it entered its present edge.
        ("ready_s", "f8"),  # When it reaches the end of its cell if nobody is in its way.
        ("sensed_s", "f8"),  # When it would likewise pass the lane's detector.
        ("started_s", "f8"),  # When it got onto the road, and when it arrived. NaN until then.
        ("arrived_s", "f8"),
    ],
    align=True,
)
SLOT = np.dtype([("free_s", "f8"), ("event", "i4")], align=True)
"""When a place that was freed can be taken at the start of its cell, and the event that freed it."""
EVENT = np.dtype(
    [
        ("cell", "i4"),
        ("turn", "i4"),  # The turn it was bound for, or -1 from a source and on its last edge.
        ("leader", "i4"),  # The event of the car ahead, if it had to queue behind that.
        ("room", "i4"),  # The event that made room for it, if it had to wait for that.
        ("entered_s", "f4"),  # Times count from the start.
        ("ready_s", "f4"),
        ("left_s", "f4"),
        ("into_bay", "?"),
    ],
    align=True,
)
"""A car leaves a cell. References to other events are -1 where there is none."""
CLOCK = np.dtype(
    [
        ("begin_s", "f8"),
        ("time_s", "f8"),
        ("teleport_s", "f8"),
        ("moved_s", "f8"),  # The latest time at which any car has moved or is known to be moving.
        ("tick", "i8"),
        ("next_car", "i8"),  # Cars before this one are due.
        ("started", "i8"),
        ("arrived", "i8"),
        ("teleports", "i8"),
        ("events", "i8"),
    ],
    align=True,
)
WHEEL_TICKS = 64
LONGEST_SLEEP_S = (WHEEL_TICKS - 2) * TICK_S


class State(NamedTuple):
    roads: Layout
    cars: Records
    routes: Ints
    dwell_s: NDArray[np.float32]  # Beside `routes`: time stopped in the lane on that edge. Empty if nobody stops.
    decides_s: Floats  # By signal: when it next decides whether to change.
    timeline: NDArray[np.int16]  # By signal and second from the start: its phase, or ~phase while it waits for a call.
    turn_count: Longs
    arrival_count: Longs
    clock: Records  # One record.
    events: Records  # Logged until it is full.
    slots: Records
    wheel: Ints  # For each coming tick, the first and last of a list of cells that are due then.


def new_cars(count: int) -> Records:
    """SUMO's default cars, which still need `cursor`, `end` and `depart_s`."""
    cars = np.zeros(count, CAR)
    cars["vclass"], cars["space_m"], cars["max_speed_ms"] = classes.BIT["passenger"], CAR_SPACE_M, 55.56
    cars["speed_factor"], cars["accel_ms2"], cars["tau_s"], cars["sigma"] = 1.0, 2.6, 1.0, 0.5
    cars["cell"] = cars["behind"] = cars["gate"] = -1
    cars["started_s"] = cars["arrived_s"] = np.nan
    return cars


def start(
    layout: Layout,
    cars: Records,
    routes: Ints,
    signals: RunningSignals,
    *,
    begin_s: float = 0.0,
    teleport_s: float = 300.0,
    dwell_s: NDArray[np.float32] | None = None,
    on_road: int = 0,
    events: int = 0,
    timeline_s: int = 0,
) -> State:
    """Empty roads. The first `on_road` cars are yours to place; the others depart, and must be in order of time.

    As in SUMO, a car that is stuck at the head of a lane for `teleport_s` jumps ahead. Infinity turns that off.
    """
    clock = np.zeros(1, CLOCK)
    clock["begin_s"] = clock["time_s"] = clock["moved_s"] = begin_s
    clock["teleport_s"], clock["next_car"] = teleport_s, on_road
    slots = np.empty(int(layout.cells["places"].sum()), SLOT)
    slots["free_s"], slots["event"] = -np.inf, -1
    lights = layout.lights._replace(controllers=_copy(layout.lights.controllers))
    controllers = lights.controllers
    controllers["phase"], controllers["began_s"] = controllers["first"] + signals.phase, signals.began_s
    controllers["before"] = np.where(signals.phase, controllers["phase"], controllers["end"]) - 1
    return State(
        layout._replace(cells=_copy(layout.cells), gates=_copy(layout.gates), lights=lights),
        cars,
        routes,
        np.zeros(0, np.float32) if dwell_s is None else dwell_s,
        signals.ends_s.copy(),
        np.repeat(signals.phase.astype(np.int16)[:, None], timeline_s, axis=1),
        np.zeros(len(layout.turn_to), np.int64),
        np.zeros(len(layout.lane_start) - 1, np.int64),
        clock,
        np.empty(events, EVENT),
        slots,
        np.full((WHEEL_TICKS, 2), -1, np.int32),
    )


def _copy(records: Records) -> Records:
    """As bytes, which is many times faster than field by field."""
    return records.view(np.uint8).copy().view(records.dtype)


def running_signals(state: State, plans: Sequence[Signal]) -> RunningSignals:
    controllers = state.roads.lights.controllers
    phase = controllers["phase"] - controllers["first"]
    return RunningSignals(plans, phase, controllers["began_s"].copy(), state.decides_s.copy())
