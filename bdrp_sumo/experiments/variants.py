"""What a strategy's name in a batch stands for, and which settings can change its runs."""

import os
import re
import sys
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.settings_file import SETTING_TYPES, is_own, located, parse_setting, settings_from
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.running.registry import BUILT_IN, RIVALS, split_class, split_variant, strategy_class
from bdrp_sumo.running.user_code import named_file
from bdrp_sumo.running.user_parameters import declared, parameter_value, with_parameters

_EFFORT = {"device-tuned": ("tuning_seeds", 3, range(1, 101)), "dua": ("iterations", 20, range(2, 1001))}
"""Each rival's own parameter, its default and its range."""
_PAIRED = ("strategy", "seed", "engine", "incidents")
_READ_BY = {
    ("omega", "max_detour", "horizon_s", "min_gain", "min_gain_s", "auction"): ("bdrp", "bdrp-paper"),
    ("pls_rho", "pls_sigma_s", "pls_patience"): ("bdrp", "bdrp-paper"),
    ("alpha", "beta", "latency_s", "position_noise_m", "message_loss"): tuple(
        name for name in BUILT_IN if name not in ("none", "device")
    ),
    ("k_paths", "logit_theta"): ("tsp", "lsp"),
    ("device_period_s", "device_window_s", "device_threshold", "device_random_factor", "device_per_turn"): ("device",),
}  # fmt: skip


class Variant(NamedTuple):
    text: str  # As typed.
    strategy: str  # Of the run that counts.
    changes: dict[str, Any]
    rival: str = ""
    effort: int = 0  # A rival's tuning seeds or iterations.
    kind: type[Strategy] = Strategy  # A user's class.

    def ignores(self, name: str) -> bool:
        """Whether a setting, or some strategy's parameter, cannot change its runs."""
        if name not in SETTING_TYPES:
            return name not in declared(self.kind)
        return _ignores(self.rival or self.strategy, name)

    def settings(self, shared: dict[str, Any], seed: int) -> Settings:
        """Those of one run. `shared` is for all strategies, and may hold the parameters of others."""
        taken = {name: value for name, value in shared.items() if name in SETTING_TYPES or not self.ignores(name)}
        values = taken | self.changes | {"strategy": self.strategy, "seed": seed}
        return with_parameters(settings_from(values), self.kind)


def read_variant(text: str, folder: Path) -> Variant:
    """Files are looked for from `folder`, as a scenario is."""
    base, typed = split_variant(text)
    module, attribute = split_class(base)
    file = named_file(f"./{module}" if re.fullmatch(r"\w+\.py", module) else module, folder)
    strategy = f"{file}:{attribute}" if file and os.path.isfile(file) else base  # noqa: PTH113
    kind = Strategy if base in (*BUILT_IN, *RIVALS) else _users_class(strategy)
    try:
        effort = _effort(base, typed) if base in RIVALS else 0
        changes = {name: parse_setting(name, value, own=is_own(base)) for name, value in typed.items()}
        for name, value in changes.items():
            if name not in SETTING_TYPES:
                changes[name] = parameter_value(kind, name, value)
            if name in _PAIRED:
                raise BdrpError(f"A variant cannot set {name}, as its runs would no longer be paired with the others.")
            if _ignores(base, name):
                raise BdrpError(f"{name} has no effect on {base}.")
        settings_from(changes, own=True)
    except BdrpError as error:
        raise BdrpError(f"{text}: {error}") from None
    if "avoid" in changes:
        changes["avoid"] = located(changes["avoid"], folder)
    if base in RIVALS:
        return Variant(text, RIVALS[base], changes, base, effort)
    return Variant(text, strategy, changes, kind=kind)


def own_value(variants: list[Variant], name: str, value: Any) -> Any:
    """A value for a parameter that some of these declare. If their types differ, each reads it for itself later."""
    first, *others = (parameter_value(each.kind, name, value) for each in variants if not each.ignores(name))
    return first if all(type(other) is type(first) for other in others) else value


def _users_class(strategy: str) -> type[Strategy]:
    module, attribute = split_class(strategy)
    if module == "__main__":  # No run could import it, which its order will say.
        return getattr(sys.modules[module], attribute, Strategy)
    before = sys.path.copy()
    try:
        return strategy_class(strategy)
    finally:
        sys.path[:] = before  # The runs of other strategies must not find its modules.


def split_names(word: str) -> list[str]:
    """The strategies in a word such as none,bdrp@omega=1,min_gain=0.05,tor."""
    names: list[str] = []
    for piece in filter(None, map(str.strip, word.split(","))):
        head = piece.partition("=")[0]
        is_name = "@" in head or ":" in head or piece in (*BUILT_IN, *RIVALS)
        if names and not is_name and "=" in names[-1]:
            names[-1] += f",{piece}"
        else:
            names.append(piece)
    return names


def _effort(rival: str, typed: dict[str, str]) -> int:
    """Takes the rival's own parameter out of `typed`."""
    name, usual, allowed = _EFFORT[rival]
    text = typed.pop(name, str(usual))
    if text not in map(str, allowed):
        raise BdrpError(f"{name} must be a whole number from {allowed[0]} to {allowed[-1]:,}, not {text!r}.")
    return int(text)


def _ignores(strategy: str, setting: str) -> bool:
    """A user's strategy may read any setting."""
    ours = strategy in BUILT_IN or strategy in RIVALS
    return ours and any(setting in settings and strategy not in readers for settings, readers in _READ_BY.items())
