"""Weighted choices among routes or types."""

import numpy as np

from bdrp_sumo.model.arrays import Ints


class Distributions:
    """A code of 0 or more is one route or type, and ~k is distribution k."""

    def __init__(self) -> None:
        self._choices: list[list[tuple[int, float]]] = []

    def add(self, weighted_codes: list[tuple[int, float]]) -> int:
        """The code of a new distribution."""
        total = sum(weight for _, weight in weighted_codes)
        if total <= 0:
            raise ValueError("a distribution needs a member with a probability above 0")
        self._choices.append(
            [(each, share * weight / total) for code, weight in weighted_codes for each, share in self.members(code)]
        )
        return ~(len(self._choices) - 1)

    def members(self, code: int) -> list[tuple[int, float]]:
        """What a code may turn out to be, and how likely each is."""
        return [(code, 1.0)] if code >= 0 else self._choices[~code]

    def draw(self, codes: Ints, random: np.random.Generator) -> Ints:
        """The codes, with a member in place of each distribution."""
        if not self._choices:
            return codes
        likely = [[member for member in choice if member[1] > 0] for choice in self._choices]
        members, shares = np.array([member for choice in likely for member in choice]).T
        sizes = np.array([len(choice) for choice in likely])
        drawn, open_rows = codes.copy(), np.flatnonzero(codes < 0)
        choice, end = ~codes[open_rows], np.cumsum(sizes)
        # The shares of distribution k add up from k to k + 1.
        found = np.searchsorted(np.cumsum(shares), choice + random.random(len(choice)), "right")
        drawn[open_rows] = members[np.clip(found, (end - sizes)[choice], end[choice] - 1)]
        return drawn
