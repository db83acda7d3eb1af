"""Read signal plans."""

from bdrp_sumo.inputs.xml import Attributes, seconds
from bdrp_sumo.model.signals import Signal


class SignalReader:
    """Collects signal plans. As in SUMO, the last plan loaded for a signal is the one that runs."""

    def __init__(self) -> None:
        self.signals: dict[str, Signal] = {}
        self._open: Signal | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "tlLogic":
            name, offset = attributes["id"], attributes.get("offset", "0")
            self._open = Signal(name, 0.0 if offset == "begin" else seconds(offset), (), ())
            if attributes.get("programID") == "off":
                self.signals.pop(name, None)
            elif name in self.signals:  # Without phases, it only shifts the plan that is there.
                self.signals[name] = self.signals[name]._replace(offset_s=self._open.offset_s)
        elif tag == "phase" and self._open:
            self._open = self.signals[self._open.id] = self._open._replace(
                durations_s=(*self._open.durations_s, seconds(attributes["duration"])),
                states=(*self._open.states, attributes["state"]),
            )
