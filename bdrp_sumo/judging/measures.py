"""What runs are judged by, and where each measure is in a run's summary."""

from typing import NamedTuple

Key = str | tuple[str, ...]
"""A key of the summary, or the path to one, such as ("by_type", "bus", "mean_trip_s")."""

TRIP = "mean_trip_s"
WAIT = "mean_wait_to_depart_s"
DRIVING = "mean_driving_s"
CLEAR = "clear_s"
DISTANCE = "mean_distance_m"
VEHICLE_KM = "vehicle_km"
CO2 = "co2_kg"
UNRECORDED = "unrecorded"
LOST = {"removed": "removed vehicles", "discarded": "discarded vehicles", UNRECORDED: "trips with no record"}
SHORTENING = {**LOST, "unfinished": "unfinished trips", "teleports": "teleports"}
"""The counts of what makes trips look shorter than they are."""

TRIP_DIGITS = 4


class Measure(NamedTuple):
    key: Key
    name: str
    unit: str = ""
    less_is_better: bool = True
    relative: bool = False  # A change is shown in percent.

    @property
    def digits(self) -> int | None:
        """How many significant figures its means need, so that a reader can work out a percentage from them."""
        if self.relative:
            return 5
        return TRIP_DIGITS if self.key == TRIP else None

    def within(self, *group: str) -> "Measure":
        """The same measure for a part of the traffic."""
        return self._replace(key=(*group, str(self.key)))


TRIP_TIME = Measure(TRIP, "Mean trip time", "s")
MEASURES = (
    TRIP_TIME,
    Measure("p95_trip_s", "95th percentile", "s"),
    Measure(CLEAR, "Time to clear", "s"),
    Measure(DISTANCE, "Mean distance", "m"),
    Measure("reroutes", "Reroutes", less_is_better=False),
    Measure("teleports", "Teleports"),
    Measure("unfinished", "Unfinished trips"),
)
LOSSES = tuple(Measure(key, noun.capitalize()) for key, noun in LOST.items())
TRAVEL = (
    Measure(WAIT, "Wait to depart", "s"),
    Measure(DRIVING, "Driving time", "s"),
    Measure("mean_time_loss_s", "Time loss", "s"),
    Measure("mean_stops", "Stops per trip"),
    Measure(VEHICLE_KM, "Vehicle-kilometres", "km", relative=True),
)
EMISSIONS = tuple(
    Measure(key, name, "kg", relative=True)
    for key, name in ((CO2, "CO₂"), ("nox_kg", "NOx"), ("pmx_kg", "Particulates"), ("fuel_kg", "Fuel"))
)
PERSONS = tuple(
    measure.within("persons")
    for measure in (
        TRIP_TIME,
        Measure("mean_waiting_s", "Waiting", "s"),
        Measure("mean_time_loss_s", "Time loss", "s"),
        Measure("persons", "Persons", less_is_better=False),
        Measure("arrived", "Arrived", less_is_better=False),
    )
)
BY_TYPE = (TRIP_TIME, *TRAVEL, *EMISSIONS)
_OF_VARIANTS = (TRIP, "p95_trip_s", "reroutes", "teleports", WAIT, VEHICLE_KM, CO2)
VARIANTS = tuple(measure for measure in (*MEASURES, *TRAVEL, *EMISSIONS) if measure.key in _OF_VARIANTS)
