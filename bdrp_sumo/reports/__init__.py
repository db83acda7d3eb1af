"""The report and the replay, which put the judgements into words and pictures.

Matplotlib is imported only when a page is written.
"""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import FileName
from bdrp_sumo.judging.selection import Selection
from bdrp_sumo.results import Result
from bdrp_sumo.results.layout import REPORT
from bdrp_sumo.results.own_files import A_REPORT, replacing

__all__ = ["write_comparison", "write_run_report"]


def write_run_report(folder: FileName, selection: Selection | None = None) -> Path:
    """Write report.html, figures/ and tables/ into the folder of a run. Returns the page's path."""
    from bdrp_sumo.reports import run_page

    result = Result(folder)
    with _writing(folder) as draft:
        run_page.write(result, draft, selection or Selection())
    return Path(folder, REPORT)


def write_comparison(
    out: FileName,
    rows: Iterable[Mapping[str, Any]],
    *,
    swept: Sequence[str] | None = None,
    selection: Selection | None = None,
) -> Path:
    """Write the pages, figures/ and tables/ for the rows of a batch. Returns the report's path.

    `swept` names the columns that tell cases apart. By default they are the settings, `scale` and `fleet_size`.
    """
    from bdrp_sumo.reports import comparison_page

    with _writing(out) as draft:
        comparison_page.write(Path(out), draft, rows, swept, selection)
    return Path(out, REPORT)


@contextmanager
def _writing(folder: FileName) -> Iterator[Path]:
    try:
        with replacing(Path(folder), A_REPORT) as draft:
            yield draft
    except OSError as error:
        raise BdrpError(f"Cannot write the report into {os.fspath(folder)}: {error.strerror or error}.") from None
