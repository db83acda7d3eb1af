"""Tables and arrays on disk, in forms that stay readable when their writer is killed."""

import csv
import gzip
import io
import math
import os
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.errors import BdrpError

Table = dict[str, NDArray[Any]]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
_ROAD_ID = r"[0-9]+(?:[#._][0-9]+)*+(?:-Added(?:On|Off)RampEdge)?"
_REVERSED_ROADS = re.compile(rf"-{_ROAD_ID}(?: -?{_ROAD_ID})*", re.ASCII)
"""Ids such as -7 and -7#2, and routes of them. They can call no function and name no cell."""


def to_cell(value: Any) -> Any:
    """A value for a CSV file. Text cannot become a spreadsheet's formula, and NaN is empty."""
    if isinstance(value, str):
        is_guarded = value.startswith(_FORMULA_STARTS) and not _REVERSED_ROADS.fullmatch(value)
        return "'" + value if is_guarded else value
    return "" if isinstance(value, float) and math.isnan(value) else value


def write_rows(path: Path, rows: Iterable[Iterable[Any]]) -> None:
    replace_text(path, _csv(map(to_cell, row) for row in rows))


def append_rows(path: Path, rows: Iterable[Iterable[Any]]) -> None:
    with path.open("a", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.write(_csv(map(to_cell, row) for row in rows))


def write_table(path: Path, table: Table) -> None:
    """Text columns have dtype object."""
    columns = (map(to_cell, column) if column.dtype == object else column.tolist() for column in table.values())
    replace_text(path, _csv([table, *zip(*columns, strict=True)]))


def _csv(rows: Iterable[Iterable[Any]]) -> str:
    """Lines end in LF. The writer keeps its CRLF, as it quotes only the line breaks that it would write itself."""
    lines: list[str] = []
    csv.writer(SimpleNamespace(write=lines.append)).writerows(rows)
    return "".join(f"{line[:-2]}\n" for line in lines)


def read_table(path: Path, columns: Mapping[str, type], defaults: Mapping[str, str] | None = None) -> Table:
    """These columns of a CSV file, without a last row that was cut short. `defaults` fill absent columns."""
    csv.field_size_limit(max(csv.field_size_limit(), 1 << 30))  # A route or a shape can be long.
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="\n") as file:
            header, *rows = csv.reader(line for line in file if line.endswith("\n"))
        rows = [row for row in rows if row]
        absent = {name: [cell] * len(rows) for name, cell in (defaults or {}).items() if name not in header}
        places = {name: header.index(name) for name in columns if name not in absent}
        cells = absent | {name: [row[place] for row in rows] for name, place in places.items()}
        return {name: _column(cells[name], kind) for name, kind in columns.items()}
    except OSError as error:
        raise BdrpError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, IndexError, csv.Error) as error:
        raise BdrpError(f"{path} is damaged: {error}.") from None


def _column(cells: Sequence[str], kind: type) -> NDArray[Any]:
    if kind is str:
        return np.array([cell.removeprefix("'") for cell in cells], object)
    return np.array([kind(cell or "nan") for cell in cells], kind)


def append_arrays(path: Path, *arrays: NDArray[Any]) -> None:
    buffer = io.BytesIO()
    for array in arrays:
        np.save(buffer, array, allow_pickle=False)
    with path.open("ab") as file:
        file.write(gzip.compress(buffer.getvalue(), compresslevel=1, mtime=0))


def read_arrays(path: Path) -> Iterator[NDArray[Any]]:
    """The arrays that were appended to a file, up to one that was cut short. There are none without a file."""
    if not path.exists():
        return
    with gzip.open(path) as file:
        while True:
            try:
                yield np.lib.format.read_array(file, allow_pickle=False)
            except (EOFError, ValueError, gzip.BadGzipFile, zlib.error):
                return


def replace_text(path: Path, text: str) -> None:
    """Write a file so that a reader finds either the old text or the new."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_text(text, encoding="utf-8", errors="backslashreplace", newline="")  # File names can be any bytes.
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
