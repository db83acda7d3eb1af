"""Rewrite the table in docs/reference/settings.md from the fields of Settings."""

import json
import math
from dataclasses import Field, fields
from pathlib import Path
from typing import Any

from bdrp_sumo.model.settings import Settings

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference" / "settings.md"
MARK = "<!-- The rest of this page is made by tools/settings_table.py. -->\n"


def _row(setting: Field[Any]) -> str:
    low, high = setting.metadata["low"], setting.metadata["high"]
    span = f"{low:,} to {high:,}" if math.isfinite(high) else f"{low:,} or more" if math.isfinite(low) else ""
    default = "unset" if setting.default is None else f"`{json.dumps(setting.default)}`"
    about = setting.metadata["about"].replace("|", "\\|")
    return f"| `{setting.name}` | {default} | {span} | {about} |\n"


def current_page() -> str:
    prose = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    return f"{prose}{MARK}\n| name | default | range | meaning |\n|---|---|---|---|\n" + "".join(
        map(_row, fields(Settings))
    )


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
