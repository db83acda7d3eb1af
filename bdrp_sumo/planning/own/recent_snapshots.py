"""The snapshots that a strategy's forecast has yet to learn from."""

from collections import deque

from bdrp_sumo.model.snapshot import Snapshot

KEPT_S = 600.0
"""The forecast has largely forgotten what is older."""
KEPT_BYTES = 100_000_000


class History:
    """Keeping them costs a strategy no time until it asks, and lets it ask as seldom as it likes."""

    def __init__(self) -> None:
        self.latest: Snapshot | None = None
        self._kept: deque[Snapshot] = deque()
        self._whole = True

    def add(self, snapshot: Snapshot) -> None:
        self.latest, kept = snapshot, self._kept
        kept.append(snapshot)
        size = snapshot.vehicles.nbytes + snapshot.route_edges.nbytes + 4 * snapshot.turn_count.nbytes
        while len(kept) > 1 and (kept[0].time_s < snapshot.time_s - KEPT_S or len(kept) * size > KEPT_BYTES):
            kept.popleft()
            self._whole = False

    def take(self) -> tuple[list[Snapshot], bool]:
        """Those since the last call, and whether none is missing before them."""
        taken, self._kept, self._whole = (list(self._kept), self._whole), deque(), True
        return taken
