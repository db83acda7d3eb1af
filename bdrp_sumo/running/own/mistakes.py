"""Warn of what makes a user's strategy run without an error, but not as it was meant to."""

import inspect
from collections.abc import Iterator

from bdrp_sumo.errors import closest
from bdrp_sumo.inputs.settings_file import SETTING_TYPES
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.running.own.parameters import users_classes

_HOOKS = ("plan", "surcharge_s")
_OF_EVERY_RUN = ("strategy", "engine", "seed")


def likely_mistakes(kind: type[Strategy], settings: Settings) -> Iterator[str]:
    classes = users_classes(kind)
    members = {name: value for each in classes for name, value in vars(each).items() if not name.startswith("_")}
    annotated = {name for each in classes for name in inspect.get_annotations(each)}
    unused_hooks = [hook for hook in _HOOKS if hasattr(kind, hook) and hook not in members]
    for name, value in members.items():
        if inspect.isfunction(value) and (hook := closest(name, unused_hooks)):
            yield f"{kind.__name__} has a method {name}, and none named {hook}. Did you mean to override {hook}?"
        is_setting = name in annotated and name in SETTING_TYPES and name not in _OF_EVERY_RUN
        if is_setting and getattr(settings, name) != getattr(Settings, name):
            yield (
                f"{name} is a setting, so it does not change {kind.__name__}.{name}. "
                f"Rename that attribute, or read self.settings.{name}."
            )
