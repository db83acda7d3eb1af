"""The error that users see."""

from collections.abc import Iterable
from difflib import get_close_matches


class BdrpError(Exception):
    """Bad input or a failed run. The message names the cause, and the command line shows it without a traceback.

    Example:
        try:
            run("city.sumocfg", omega=2)
        except BdrpError as error:
            print(error)
    """


def closest(word: str, known: Iterable[str]) -> str | None:
    """The name that a misspelt one may stand for."""
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return by_lower_case[close[0]] if close else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append to a message about a misspelt name, or nothing if no name is close."""
    meant = closest(word, known)
    return "" if meant is None else f" Did you mean {meant!r}?"
