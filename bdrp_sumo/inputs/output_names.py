"""The names that SUMO gives its outputs."""

import os
import re
import time
from pathlib import Path

from bdrp_sumo.inputs.config import Config


class OutputNames:
    """Fills in the placeholder TIME once. If SUMO did, we could not know the names of its files."""

    def __init__(self, config: Config) -> None:
        now = time.strftime("%Y-%m-%d-%H-%M-%S")
        self.prefix = config.options.get("output-prefix", "").replace("TIME", now)
        self.suffix = config.options.get("output-suffix", "").replace("TIME", now)

    def written(self, named: str | Path) -> Path:
        """Where an output of this name goes. The suffix comes before all extensions of up to four letters."""
        path = Path(named)
        stem = re.sub(r"(\.[^.]{0,4})+$", "", path.name)
        return Path(os.path.normpath(f"{path.parent}/{self.prefix}{stem}{self.suffix}{path.name[len(stem) :]}"))
