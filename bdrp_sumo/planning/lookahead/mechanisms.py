"""The parts of the look-ahead, and how strongly each acts. They are no settings: 0 serves to measure a part's worth."""

from typing import NamedTuple


class Mechanisms(NamedTuple):
    departures: float = 1.0
    """Future departures, as a share of the recent rate."""
    spillback: float = 1.0
    """How far a queue's cost to others counts those whom it blocks on other roads."""
    box_s: float = 300.0
    """Cost to others of having to wait inside a junction, for each vehicle a second that crosses it."""
    caution: float = 0.1
    """The share by which the forecast's headways are longer than the model's, which knows few of a city's frictions."""
    learning: float = 0.3
    """How fast a lane's capacity follows what it is seen to let through."""
    holding: float = 1.0
    """How long a turn that is stuck is expected to stay so, as a share of how long it has been."""
    smoothing: float = 0.6
    """The weight of the last step's prices in this step's."""
    ledger: float = 0.7
    """How much each award raises the prices that later bids meet, as a share of a headway."""
