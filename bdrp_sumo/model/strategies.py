"""One record for each strategy that we ship, and how a strategy's name is read.

A new built-in strategy is a file in `planning` and one record here. Nothing else lists strategies.
"""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError


class Look(NamedTuple):
    """A strategy's line in a chart, in Matplotlib's terms. Dashes and markers tell strategies apart in grey as well."""

    colour: str
    dashes: Any
    marker: str


class Effort(NamedTuple):
    """How hard a rival tries: the parameter that only it has, as in dua@iterations=50."""

    name: str
    default: int
    allowed: range


@dataclass(frozen=True, kw_only=True)
class StrategyRecord:
    name: str
    title: str = ""
    """What a replay calls it, for readers who do not know our names. Empty if it goes by its name."""
    motto: str = ""
    """What its drivers do, in a few words under the title."""
    about: str = ""
    """What it is, in a sentence or two for a report."""
    place: str = ""
    """Its class, as module:Class under `bdrp_sumo.planning`."""
    steers: bool = True
    """Whether a planner sends advice to the vehicles."""
    uses_device: bool = False
    """Whether the vehicles reroute themselves with SUMO's device, which no planner controls."""
    reads: tuple[str, ...] = ()
    """The settings that change its runs, of those that do not change every strategy's."""
    rank: int = 3
    """It is judged against the strategies of a lower rank."""
    always_compared: bool = False
    """Whether a verdict sets the strategies of a higher rank against it, even where another rival did better."""
    look: Look | None = None
    """None takes a spare one."""
    runs_as: str = ""
    """For a rival that takes several runs, and so a batch: the strategy of the run that counts."""
    effort: Effort | None = None
    """For such a rival."""

    def ignores(self, setting: str) -> bool:
        """Whether a setting cannot change its runs."""
        return setting in READ_BY_SOME and setting not in self.reads


MESSAGE_SETTINGS = ("latency_s", "position_noise_m", "message_loss")
_IMPEDANCE = ("alpha", "beta")
_AUCTION = ("omega", "max_detour", "auction", "pls_rho", "pls_sigma_s", "pls_patience")
_FORECAST = ("horizon_s", "min_gain", "min_gain_s")
_DEVICE = ("device_period_s", "device_window_s", "device_threshold", "device_random_factor", "device_per_turn")

# The colours are Okabe and Ito's, then Paul Tol's muted ones.
NONE = StrategyRecord(
    name="none",
    title="No rerouting",
    motto="Drivers keep to their routes",
    about="No rerouting: every vehicle keeps the scenario's own route.",
    place="strategy:Strategy",
    steers=False,
    rank=0,
    look=Look("#555555", (0, (4, 2)), "s"),
)
DEVICE = StrategyRecord(
    name="device",
    title="Standard rerouting",
    motto="Each driver takes what looks fastest",
    about="SUMO's rerouting device: each vehicle takes the route that has lately been fastest.",
    place="baselines.device:Device",
    steers=False,
    uses_device=True,
    reads=_DEVICE,
    rank=1,
    always_compared=True,
    look=Look("#e69f00", (0, (6, 1.5, 1, 1.5)), "^"),
)
DEVICE_TUNED = StrategyRecord(
    name="device-tuned",
    title="Tuned standard rerouting",
    motto=DEVICE.motto,
    about="SUMO's rerouting device, with the best of several settings for this scenario.",
    steers=False,
    uses_device=True,
    rank=2,
    always_compared=True,
    look=Look("#a86b00", (0, (6, 1.5, 1, 1.5, 1, 1.5)), "v"),
    runs_as=DEVICE.name,
    effort=Effort("tuning_seeds", 3, range(1, 101)),
)
DUA = StrategyRecord(
    name="dua",
    title="Practised routing",
    motto="Drivers know the usual jams",
    about="Routes that SUMO's duaIterate finds beforehand, by simulating the whole demand again and again.",
    steers=False,
    always_compared=True,
    look=Look("#aa3377", (0, (1.5, 1.5)), "d"),
    runs_as=NONE.name,
    effort=Effort("iterations", 20, range(2, 1001)),
)
BDRP = StrategyRecord(
    name="bdrp",
    title="Coordinated rerouting",
    motto="Drivers are led around coming jams",
    about="Bidding-based dynamic route planning, with bids priced on a forecast of the traffic.",
    place="bdrp:ForecastBdrp",
    reads=(*MESSAGE_SETTINGS, *_AUCTION, *_FORECAST),
    rank=5,
    always_compared=True,
    look=Look("#0072b2", "-", "o"),
)
_RECORDS = (
    NONE,
    DEVICE,
    DEVICE_TUNED,
    DUA,
    BDRP,
    StrategyRecord(
        name="bdrp-paper",
        title="The published method",
        about="Bidding-based dynamic route planning as Liu et al. (2022) published it.",
        place="bdrp_paper:PaperBdrp",
        reads=(*MESSAGE_SETTINGS, *_AUCTION, *_IMPEDANCE),
        rank=4,
        look=Look("#56b4e9", (0, (8, 1.5)), "D"),
    ),
    StrategyRecord(
        name="ssp",
        about="The shortest route, chosen once.",
        place="baselines.static:Ssp",
        reads=(*MESSAGE_SETTINGS, *_IMPEDANCE),
        look=Look("#cc79a7", (0, (1, 1)), "v"),
    ),
    StrategyRecord(
        name="tsp",
        about="One of the K best routes, drawn once.",
        place="baselines.static:Tsp",
        reads=(*MESSAGE_SETTINGS, *_IMPEDANCE, "k_paths"),
        look=Look("#999933", (0, (2, 1)), "<"),
    ),
    StrategyRecord(
        name="lsp",
        about="A logit choice among the best routes, made once.",
        place="baselines.static:Lsp",
        reads=(*MESSAGE_SETTINGS, *_IMPEDANCE, "k_paths", "logit_theta"),
        look=Look("#882255", (0, (1, 2)), ">"),
    ),
    StrategyRecord(
        name="dsp",
        about="The route that is fastest now, chosen again at every step.",
        place="baselines.dynamic:Dsp",
        reads=(*MESSAGE_SETTINGS, *_IMPEDANCE),
        look=Look("#d55e00", (0, (3, 1, 1, 1, 1, 1)), "P"),
    ),
    StrategyRecord(
        name="tor",
        about="The time-optimal route, with queues on arrival, at every step. A reconstruction from the paper.",
        place="baselines.dynamic:Tor",
        reads=MESSAGE_SETTINGS,
        look=Look("#009e73", (0, (5, 1)), "X"),
    ),
    StrategyRecord(
        name="hdp",
        about="Each vehicle replans alone on a hierarchy of roads. A reconstruction from the paper.",
        place="baselines.hierarchy:Hdp",
        reads=(*MESSAGE_SETTINGS, *_IMPEDANCE),
        look=Look("#332288", (0, (3, 1, 1, 1)), "p"),
    ),
)

STRATEGIES = {record.name: record for record in _RECORDS}
BUILT_IN = tuple(record.name for record in _RECORDS if record.place)
"""Those that a single run can use."""
RIVALS = tuple(record.name for record in _RECORDS if record.runs_as)
"""Those that take several runs, and so a batch."""
READ_BY_SOME = tuple(dict.fromkeys(setting for record in _RECORDS for setting in record.reads))
"""The settings that change the runs of some strategies only."""


def record_of(name: str) -> StrategyRecord:
    """The record of a strategy, or of the one that a variant changes. A user's own may read any setting."""
    base, _ = split_variant(name)
    return STRATEGIES.get(base) or StrategyRecord(name=base, reads=READ_BY_SOME, rank=BDRP.rank + 1)


class Handicap(str):
    """The warning of a run in which a rival could not do as its name and settings say. A verdict repeats it."""


def handicap(rival: StrategyRecord, why: str) -> Handicap:
    return Handicap(f"{rival.name} may not be a fair rival here: {why}.")


def is_own(name: str) -> bool:
    """Whether a name is that of a user's strategy."""
    return ":" in split_variant(name)[0]


def split_class(name: str) -> tuple[str, str]:
    """The module and the class of module:Class. The module is empty if the name is not of that form."""
    match = re.fullmatch(r"(.+):([\w.<>]+)", name)  # The colon of a drive letter is not ours.
    return (match[1], match[2]) if match and not name.endswith(".py") else ("", name)


def split_variant(text: str) -> tuple[str, dict[str, str]]:
    """The strategy and the changes, as typed, of a name such as bdrp@omega=1,min_gain=0.05."""
    match = re.fullmatch(r"([\w -]*)@([^:]*|[\w-]+=.*)", text) or re.fullmatch(r"(.+?:\w+)@(.*)", text)
    if not match:
        return text, {}
    changes: dict[str, str] = {}
    for part in re.split(r",(?=\s*[\w-]+\s*=)", match[2].strip(", ")):  # A value may be a list.
        key, equals, value = (piece.strip() for piece in part.partition("="))
        if not equals or key.replace("-", "_") in changes:
            raise BdrpError(f"Cannot read the variant {text!r}. Name each setting once: bdrp@omega=1,min_gain=0.05.")
        changes[key.replace("-", "_")] = value
    return match[1].strip(), changes
