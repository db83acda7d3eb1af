"""Refuse, within seconds, a scenario that a slip of the pen has made endless. See docs/reference/limits.md."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config, with_named_files
from bdrp_sumo.inputs.demand.flows import MOST_VEHICLES, read_flow
from bdrp_sumo.inputs.xml import seconds, xml_content

LONGEST_RUN_S = 400 * 86_400
ENDLESS_S = 86400.0
"""Traffic in which no trip begins or ends for this long is locked for good."""

_FLOW = re.compile(rb"<(flow|personFlow|containerFlow|interval|/interval)\b([^>]*)>")
_ATTRIBUTE = re.compile(r"""(\w+)\s*=\s*(["'])(.*?)\2""")
_LATE_DEPARTURE = re.compile(rb"""depart\s*=\s*["']\s*(\d{8,}|[\d.]+[eE]\+?\d+|\d{3,}(?::[\d.]+){2,3})""")


def check_size(config: Config) -> None:
    """Searches the files' bytes, which is many times faster than parsing them. Other faults are left to the engine."""
    begin_s, end_s = config.begin_s, config.end_s
    longest = f"a run may last at most {LONGEST_RUN_S // 86_400} days ({LONGEST_RUN_S:,} s)"
    if begin_s + LONGEST_RUN_S < end_s < math.inf:
        raise BdrpError(
            f"SUMO's option end is {end_s:,.0f} s, and {longest}. With `-- --end -1` it ends when the network is empty."
        )
    total = 0.0
    for path in with_named_files(config.demand_files):
        content, last_s = xml_content(path), begin_s
        total += content.count(b"<vehicle ") + content.count(b"<trip ")
        for members, until_s in _flows(content, begin_s, end_s):
            total, last_s = total + members, max(last_s, until_s)
        for text in _LATE_DEPARTURE.findall(content):
            with suppress(ValueError):
                last_s = max(last_s, seconds(text.decode()))
        if total * config.scale > MOST_VEHICLES:
            scaled = "" if config.scale == 1 else f" at scale {config.scale:g}"
            raise BdrpError(
                f"With {path} the demand comes to {total * config.scale:,.9g} trips{scaled}, "
                f"and a run may have at most {MOST_VEHICLES:,}."
            )
        if min(last_s, end_s) > begin_s + LONGEST_RUN_S:
            raise BdrpError(
                f"{path} has a departure at {last_s:,.12g} s, the run begins at {begin_s:,.12g} s, and {longest}. "
                "Mend the time, or give `-- --begin TIME` or `-- --end TIME`."
            )


def _flows(content: bytes, begin_s: float, end_s: float) -> Iterator[tuple[float, float]]:
    """About how many members of each flow depart before the run's end, and when the last one does."""
    around: dict[str, str] = {}
    for tag, text in _FLOW.findall(content):
        attributes = {key: value for key, _, value in _ATTRIBUTE.findall(text.decode(errors="replace"))}
        if tag.endswith(b"interval"):
            around = {} if text.endswith(b"/") else attributes
            continue
        attributes = {re.sub("^(persons|containers)Per", "per", key): value for key, value in attributes.items()}
        with suppress(ValueError, OverflowError):
            times_s = (seconds(around[key]) if key in around else s for key, s in (("begin", begin_s), ("end", end_s)))
            flow = read_flow(attributes, *times_s)
            span_s = min(flow.end_s, end_s) - flow.begin_s
            per_s = flow.exp_per_s or flow.chance_per_s or (1000 / flow.gap_ms if flow.gap_ms else math.inf)
            if span_s >= 0:
                members = flow.number if per_s == math.inf else min(flow.number, span_s * per_s)
                yield members, flow.begin_s + max(members - 1, 0) / per_s
