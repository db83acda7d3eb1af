"""What a strategy's name in a batch stands for, and which settings can change its runs."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.settings_file import located, parse_setting, settings_from
from bdrp_sumo.running.own_files import named_file
from bdrp_sumo.running.registry import BUILT_IN, RIVALS, split_class, split_variant

_EFFORT = {"device-tuned": ("tuning_seeds", 3, range(1, 101)), "dua": ("iterations", 20, range(2, 1001))}
"""Each rival's own parameter, its default and its range."""
_PAIRED = ("strategy", "seed", "engine", "incidents")
_READ_BY = {
    ("omega", "max_detour", "horizon_s", "min_gain", "min_gain_s", "pls_rho", "pls_sigma_s", "pls_patience"): (
        "bdrp", "bdrp-paper",
    ),
    ("alpha", "beta"): tuple(name for name in BUILT_IN if name not in ("none", "device")),
    ("k_paths", "logit_theta"): ("tsp", "lsp"),
    ("device_period_s", "device_window_s", "device_threshold", "device_random_factor", "device_per_turn"): ("device",),
}  # fmt: skip


class Variant(NamedTuple):
    text: str  # As typed.
    strategy: str  # Of the run that counts.
    changes: dict[str, Any]
    rival: str = ""
    effort: int = 0  # A rival's tuning seeds or iterations.

    def ignores(self, setting: str) -> bool:
        return _ignores(self.rival or self.strategy, setting)


def read_variant(text: str, folder: Path) -> Variant:
    """Files are looked for from `folder`, as a scenario is."""
    base, typed = split_variant(text)
    try:
        effort = _effort(base, typed) if base in RIVALS else 0
        changes = {name: parse_setting(name, value) for name, value in typed.items()}
        for name in changes:
            if name in _PAIRED:
                raise BdrpError(f"A variant cannot set {name}, as its runs would no longer be paired with the others.")
            if _ignores(base, name):
                raise BdrpError(f"{name} has no effect on {base}.")
        settings_from(changes)
    except BdrpError as error:
        raise BdrpError(f"{text}: {error}") from None
    if "avoid" in changes:
        changes["avoid"] = located(changes["avoid"], folder)
    if base in RIVALS:
        return Variant(text, RIVALS[base], changes, base, effort)
    module, name = split_class(base)
    file = named_file(module, folder)
    return Variant(text, f"{file}:{name}" if file and os.path.isfile(file) else base, changes)  # noqa: PTH113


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
