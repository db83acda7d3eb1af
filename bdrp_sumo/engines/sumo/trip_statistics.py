"""Keep the trips that had not ended out of a scenario's statistic-output.

SUMO counts them as it records them, which it does only for us. So it is asked for its figures just before.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from bdrp_sumo.inputs.config import Config

_MEANS = ("routeLength", "speed", "duration", "waitingTime", "timeLoss", "departDelay")
_RIDES = ("number", "waitingTime", "routeLength", "duration", "bus", "train", "taxi", "bike", "aborted")
_OF_VEHICLES = {
    "vehicleTripStatistics": ("count", *_MEANS, "departDelayWaiting", "totalTravelTime", "totalDepartDelay"),
    "bikeTripStatistics": ("count", *_MEANS, "totalTravelTime"),
}
_OF_TRAVELLERS = {
    "pedestrianStatistics": ("number", "routeLength", "duration", "timeLoss"),
    "rideStatistics": _RIDES,
    "transportStatistics": _RIDES,
}
_ELEMENT = re.compile(r"    <(\w+) ")


class TripStatistics:
    """`vehicles` and `travellers` tell whose unfinished trips plain SUMO would leave out."""

    def __init__(self, api: Any, config: Config, *, vehicles: bool, travellers: bool) -> None:
        ask = api.simulation.getParameter
        elements = (_OF_VEHICLES if vehicles else {}) | (_OF_TRAVELLERS if travellers else {})
        self._figures = {
            tag: {key: ask("", f"device.tripinfo.{tag}.{key}") for key in keys} for tag, keys in elements.items()
        }
        self._walking = ask("", "stats.persons.running") if travellers else None
        self._as_clock = config.flag("human-readable-time")
        self._short_steps = config.step_length_s < 1
        self._wanted = bool(config.options.get("tripinfo-output")) or config.flag("duration-log.statistics")

    def restore(self, lines: Iterable[str]) -> Iterator[str]:
        """The file's lines as plain SUMO writes them."""
        for line in lines:
            tag = match[1] if (match := _ELEMENT.match(line)) else ""
            if tag in _OF_VEHICLES | _OF_TRAVELLERS and not self._wanted:
                continue
            if tag in self._figures:
                yield self._line(tag, self._figures[tag])
            elif tag == "persons" and self._walking:
                yield re.sub(r'running="\d+"', f'running="{self._walking}"', line)
            else:
                yield line

    def _line(self, tag: str, figures: dict[str, str]) -> str:
        if tag == "bikeTripStatistics" and figures["count"] == "0":
            return ""
        if "aborted" in figures and figures["number"] == "0":
            figures = {"number": "0"}
        if self._as_clock:
            figures = {
                key: _clock(value, self._short_steps) if key.startswith("total") else value
                for key, value in figures.items()
            }
        attributes = " ".join(f'{key}="{value}"' for key, value in figures.items())
        return f"    <{tag} {attributes}/>\n"


def _clock(seconds: str, short_steps: bool) -> str:
    """As under human-readable-time."""
    whole, _, fraction = seconds.partition(".")
    days, rest = divmod(int(whole), 86400)
    clock = f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}"
    return (f"{days}:" if days else "") + clock + (f".{fraction}" if short_steps or fraction.strip("0") else "")
