"""What a strategy's name in a batch stands for, and which settings can change its runs."""

import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.settings_file import located, parse_settings, settings_from, split_parameters
from bdrp_sumo.model.settings import SETTING_TYPES, Settings
from bdrp_sumo.model.strategies import STRATEGIES, Effort, StrategyRecord, record_of, split_class, split_variant
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.running.strategy_loading import named_file, strategy_class
from bdrp_sumo.running.user_parameters import declared, parameter_value, parameters_in_force, parse_parameters

_PAIRED = ("strategy", "seed", "engine", "incidents")


class Variant(NamedTuple):
    """A strategy in a batch, with the changes that its name makes, as in bdrp@omega=0."""

    text: str  # As typed.
    record: StrategyRecord
    strategy: str  # Of the run that counts.
    kind: type[Strategy]  # A user's class, or the plain base.
    changes: dict[str, Any]  # To settings and to parameters.
    effort: int  # A rival's tuning seeds or iterations.

    def ignores(self, name: str) -> bool:
        """Whether a setting, or some strategy's parameter, cannot change its runs."""
        return self.record.ignores(name) if name in SETTING_TYPES else name not in declared(self.kind)

    def parse(self, typed: Mapping[str, str]) -> dict[str, Any]:
        """Its own among the parameters that were typed for all strategies."""
        return parse_parameters(self.kind, {name: text for name, text in typed.items() if not self.ignores(name)})

    def for_run(self, shared: dict[str, Any], seed: int) -> tuple[Settings, dict[str, Any]]:
        """The settings and parameters of one run. `shared` is for all strategies, and may hold those of others."""
        taken = {name: value for name, value in shared.items() if name in SETTING_TYPES or not self.ignores(name)}
        changes, parameters = split_parameters(taken | self.changes | {"strategy": self.strategy, "seed": seed})
        return settings_from(changes), parameters_in_force(self.kind, parameters)


def read_variant(text: str, folder: Path) -> Variant:
    """Files are looked for from `folder`, as a scenario is."""
    base, typed = split_variant(text)
    record = record_of(base)
    if base in STRATEGIES:
        strategy, kind = record.runs_as or base, Strategy
    else:
        strategy = _with_whole_path(base, folder)
        kind = _users_class(strategy)
    try:
        effort = _take_effort(record.effort, typed) if record.effort else 0
        typed_settings, typed_parameters = split_parameters(typed, [base])
        changes = parse_settings(typed_settings)
        for name in changes:
            _check_change(record, name)
        changes |= parse_parameters(kind, typed_parameters)
    except BdrpError as error:
        raise BdrpError(f"{text}: {error}") from None
    return Variant(text, record, strategy, kind, located(changes, folder), effort)


def own_value(variants: list[Variant], name: str, value: Any) -> Any:
    """A value for a parameter that some of these declare. If their types differ, each reads it for itself later."""
    first, *others = (parameter_value(each.kind, name, value) for each in variants if not each.ignores(name))
    return first if all(type(other) is type(first) for other in others) else value


def split_names(word: str) -> list[str]:
    """The strategies in a word such as none,bdrp@omega=1,min_gain=0.05,tor."""
    names: list[str] = []
    for piece in filter(None, map(str.strip, word.split(","))):
        head = piece.partition("=")[0]
        is_name = "@" in head or ":" in head or piece in STRATEGIES
        if names and not is_name and "=" in names[-1]:
            names[-1] += f",{piece}"
        else:
            names.append(piece)
    return names


def _with_whole_path(strategy: str, folder: Path) -> str:
    module, attribute = split_class(strategy)
    file = named_file(f"./{module}" if re.fullmatch(r"\w+\.py", module) else module, folder)
    return f"{file}:{attribute}" if file and os.path.isfile(file) else strategy  # noqa: PTH113


def _users_class(strategy: str) -> type[Strategy]:
    module, attribute = split_class(strategy)
    if module == "__main__":  # No run could import it, which its order will say.
        return getattr(sys.modules[module], attribute, Strategy)
    before = sys.path.copy()
    try:
        return strategy_class(strategy)
    finally:
        sys.path[:] = before  # The runs of other strategies must not find its modules.


def _take_effort(effort: Effort, typed: dict[str, str]) -> int:
    """Takes the rival's own parameter out of `typed`."""
    name, default, allowed = effort
    text = typed.pop(name, str(default))
    if text not in map(str, allowed):
        raise BdrpError(f"{name} must be a whole number from {allowed[0]} to {allowed[-1]:,}, not {text!r}.")
    return int(text)


def _check_change(record: StrategyRecord, setting: str) -> None:
    if setting in _PAIRED:
        raise BdrpError(f"A variant cannot set {setting}, as its runs would no longer be paired with the others.")
    if record.ignores(setting):
        raise BdrpError(f"{setting} has no effect on {record.name}.")
