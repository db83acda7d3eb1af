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

__all__ = ["write_comparison", "write_run_report"]


def write_run_report(folder: FileName) -> Path:
    """Write report.html, figures/ and tables/ into the folder of a run. Returns the page's path."""
    from bdrp_sumo.reports import run_page

    with _writing(folder):
        return run_page.write(Path(folder))


def write_comparison(out: FileName, rows: Iterable[Mapping[str, Any]], *, swept: Sequence[str] | None = None) -> Path:
    """Write report.html, replay.html, figures/ and tables/ for the rows of a batch. Returns the report's path.

    `swept` names the columns that tell cases apart. By default they are the settings, `scale` and `fleet_size`.
    """
    from bdrp_sumo.reports import comparison_page

    with _writing(out):
        return comparison_page.write(Path(out), rows, swept)


@contextmanager
def _writing(folder: FileName) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BdrpError(f"Cannot write the report into {os.fspath(folder)}: {error.strerror or error}.") from None
