"""The main constants of the forecast and its prices, with their reasons. One set serves all networks."""

from typing import NamedTuple


class Parameters(NamedTuple):
    departures: float = 1.0
    """Future departures, as a share of the recent rate."""
    caution: float = 0.1
    """The share by which the forecast's headways are longer than the model's, which knows few of a city's frictions."""
    rate_spread: float = 0.5
    """How far a turn's service rate may be from the model's before anything is seen of it, as a share."""
    count_noise: float = 3.0
    """The variance of the count that a turn serves in one step, over that of a Poisson count."""

    bin_s: float = 30.0
    """The width of a price's bin of time: long enough to hold several vehicles of a busy lane."""
    priced_share: float = 0.8
    """The share of the horizon that is priced. The rest lets those who enter in the last bin leave."""
    blur: tuple[float, float, float] = (0.3, 0.03, 0.8)
    """What a bin takes from its neighbour: at first, more for each bin ahead as timing gets less sure, and at most."""
    smoothing: float = 0.6
    """The weight of prices that are one bin old in the new ones, as one forecast is noisy."""

    fresh_s: float = 30.0
    """Up to about this far ahead, waits come from the newest forecast alone."""

    unsure_s: float = 1.5
    unsure_share: float = 0.07
    """A vehicle reaches a stop line give or take these seconds, plus this share of the time until then."""
    queue_drift_s: float = 5.0
    """The variance that the timing of a queue gains with each second ahead, where no signal orders it."""
    best_lane: float = 0.5
    """How far a driver's wait is that in the best of the lanes for a turn, and not their mean."""
    call_wait_s: float = 6.0
    """From calling a signal that rests in another green until getting one's own: a yellow, a red and a start."""
    guide: float = 0.5
    """The share of the usual delays that a search expects ahead. More is faster, and overlooks more lucky greens."""
    creep_s: float = 3.0
    """The headway of those who are still queueing when the forecast ends."""
    most_foes: float = 0.7
    """Vehicles a second beyond which a major stream counts as no denser. The wait for a gap grows without bound."""
    few_entering: float = 0.3
    """Added to the vehicles that share the wait for a full road, which may be none."""

    trust_s: float = 120.0
    """A delay to somebody this much later counts for 1/e, as the queue may not last as forecast."""
    most_caused_s: float = 300.0
    """The most that one queue costs others. More would send drivers far round a jam that may never form."""
    spillback: float = 1.0
    """How far a queue's cost to others counts those whom it blocks on other roads."""
    sources: float = 1.0
    """How far the cost to others counts those who wait to depart on a road."""
    same_followers: float = 1.0
    """How far the delay to those who follow through two queues in a row is counted once only."""
    unguided: float = 2.0
    """The cost to others grows by this times the share who follow no advice. Those drivers keep coming, so queues do
    last, and `trust_s` takes too much off."""
    box_m: float = 20.0
    """A few vehicles that wait on a road shorter than this reach into the junction before it, which can lock it."""
    box_s: float = 900.0
    """Cost to others of having to wait there, for each vehicle a second that crosses the way into that road."""

    measured_s: float = 180.0
    """The memory of the delays that are measured, ..."""
    record_s: float = 600.0
    """... and of how the forecast has done beside them."""
    few_probes: float = 0.5
    """Passages at the forecast's mean delay that each turn is imagined to have had. An empty street is no fast one."""
    few_guesses: float = 10.0
    """Guesses as good as in the whole network that each turn is imagined to have had."""
    doubted_gain: float = 2.0
    """How much larger the least gain of a change of route gets when the forecast is not trusted at all."""

    ledger: float = 0.7
    """How much each award raises the prices that later bids meet, as a share of a headway."""
    least_green: float = 0.1
    """A turn counts as open for at least this share. At a long red, vehicles that go elsewhere shorten no wait."""
    idle_busy: float = 0.2
    """The chance that one more vehicle joins a queue on a road where none is forecast."""
    busy_s: float = 60.0
    """A queue that costs this much adds certainty to that chance."""
    queued_share: float = 0.5
    """The share of a wait that counts as such a queue. The rest is red, which one more vehicle does not lengthen."""
