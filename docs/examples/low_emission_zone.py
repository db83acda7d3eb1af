"""Keep through traffic out of a zone. From this folder:

python -m bdrp_sumo nguyen.sumocfg --strategy low_emission_zone:Zone --set roads=6to7,7to8 --set per_km_s=300
"""

import numpy as np

from bdrp_sumo import Bdrp, Snapshot


class Zone(Bdrp):
    """Each kilometre in the zone counts as extra seconds. A driver with no good way round still goes through."""

    roads: tuple[str, ...] = ()
    per_km_s: float = 300.0

    def surcharge_s(self, snapshot: Snapshot) -> np.ndarray:
        inside = [self.network.edge_index[name] for name in self.roads]
        surcharge_s = np.zeros(len(self.network.edge_ids))
        surcharge_s[inside] = self.per_km_s * self.network.length_m[inside] / 1000
        return surcharge_s
