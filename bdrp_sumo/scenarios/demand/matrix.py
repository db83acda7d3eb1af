"""Read the origin-destination matrices that a user names, give each cell its period, and say what was understood."""

import logging
import os
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.demand import tables, times
from bdrp_sumo.scenarios.demand.matrix_csv import read_csv_matrix
from bdrp_sumo.scenarios.demand.relations import Relation, read_sumo_matrix, read_visum_matrix

_NOT_READ = {
    r"(?m)^\s*<NUMBER OF ZONES>|^Origin\s+\d+\s+\d+\s*:": "a TNTP file",
    r"(?m)^t matrices": "a matrix from Emme",
    r'\A\s*(\{\s*"|\[\s*[\[{])': "JSON",
}
_HOUR_S = 3600.0
_SHORTEST_PERIOD_S = 60.0
_LARGEST_SHOWN = 3
_GIVE_A_PERIOD = "as in --matrix FILE,period=07:00-08:00"

_log = logging.getLogger("bdrp_sumo.scenarios")


class MatrixFile(NamedTuple):
    """A file, with the vehicle type and the period that the user gives to all of its trips."""

    path: Path
    vehicle_type: str = ""
    period_s: tuple[float, float] | None = None


class Matrix(NamedTuple):
    name: str
    cells: list[Relation]


def matrix_file(text: str) -> MatrixFile:
    """From FILE[,type=NAME][,period=BEGIN-END]. A file's own name may hold commas."""
    name, *pairs = [text] if os.path.lexists(text) else re.split(r",\s*(?=\w+=)", text)
    given = dict(pair.split("=", 1) for pair in pairs)
    if len(given) < len(pairs) or given.keys() - {"type", "period"} or not all(given.values()):
        raise BdrpError(f"--matrix takes FILE[,type=NAME][,period=BEGIN-END], not {text!r}.")
    period_s = times.clock_period_s(given["period"]) if "period" in given else None
    if "period" in given and not period_s:
        raise BdrpError(f"period={given['period']} is not a clock time and a later one, {_GIVE_A_PERIOD}.")
    return MatrixFile(Path(name), given.get("type", "").strip(), period_s)


def read_matrices(
    files: Sequence[MatrixFile], is_zone: Callable[[str], bool], duration_s: float | None
) -> list[Matrix]:
    """Every cell gets a period. One without a begin has 0. One without an end lasts `duration_s`, if that is given."""
    in_folders = len({file.path.name for file in files}) < len({file.path for file in files})  # As 7/od and 8/od.
    matrices = [
        Matrix(str(file.path) if in_folders else file.path.name, _as_given(read_matrix(file.path, is_zone), file))
        for file in files
    ]
    cells = [cell for matrix in matrices for cell in matrix.cells if not cell.problem]
    _check_untimed(matrices, duration_s)
    if duration_s is None:
        duration_s = _usual_length_s(cells)
    elif cells and all(cell.end_s is not None for cell in cells):
        raise BdrpError("The matrix has its own times, so --duration cannot go with it.")
    length_s = max(duration_s, 0.001)

    def timed(cell: Relation) -> Relation:
        begin_s = cell.begin_s or 0.0
        return cell._replace(begin_s=begin_s, end_s=begin_s + length_s) if cell.end_s is None else cell

    return [Matrix(name, list(map(timed, cells))) for name, cells in matrices]


def read_matrix(path: Path, is_zone: Callable[[str], bool]) -> list[Relation]:
    """The cells that have trips, or whose count cannot be read. The content tells the format."""
    with tables.table_text(path) as text:
        for pattern, what in _NOT_READ.items():
            if re.search(pattern, text[:10_000]):
                raise BdrpError(f"{path} is {what}, which is not read. Save it as CSV, with the columns from,to,count.")
        if tables.is_xml(text):
            cells = read_sumo_matrix(path)
        elif re.match(r"(\s*\*.*\n)*\s*\$", text):
            cells = read_visum_matrix(text)
        else:
            cells = read_csv_matrix(text, path, is_zone)
    if not (cells := [cell for cell in cells if cell.trips]):
        raise BdrpError(f"{path} holds no trips between zones.")
    return cells


def understood(matrix: Matrix) -> str:
    """The total, the period and the largest pairs, by which a user can tell that a file was read as it was meant."""
    cells = [cell for cell in matrix.cells if not cell.problem]
    if not cells:
        return f"{matrix.name}: no row can be read."
    by_pair: dict[str, float] = defaultdict(float)
    for cell in cells:
        by_pair[f"from {cell.origin} to {cell.destination}"] += cell.trips
    largest = sorted(by_pair, key=by_pair.__getitem__, reverse=True)[:_LARGEST_SHOWN]
    periods = {(cell.begin_s or 0.0, cell.end_s or 0.0) for cell in cells}
    when = f"between {times.as_clock(min(periods)[0])} and {times.as_clock(max(end_s for _, end_s in periods))}"
    if len(periods) > 1:
        when += f", in {len(periods)} periods"
    pairs = ", ".join(f"{_amount(by_pair[pair])} {pair}" for pair in largest)
    return f"{matrix.name}: {_amount(sum(by_pair.values()))} trips {when}. The largest pairs: {pairs}."


def _as_given(cells: list[Relation], file: MatrixFile) -> list[Relation]:
    """The user's type and period replace the file's own, unless it has several."""
    readable = [cell for cell in cells if not cell.problem]
    if file.vehicle_type:
        if len({cell.vehicle_type for cell in readable}) > 1:
            raise BdrpError(f"{file.path} has several vehicle types of its own, so type= cannot go with it.")
        cells = [cell._replace(vehicle_type=file.vehicle_type) for cell in cells]
    if file.period_s:
        if len({(cell.begin_s, cell.end_s) for cell in readable}) > 1:
            raise BdrpError(f"{file.path} has several periods of its own, so period= cannot go with it.")
        cells = [cell._replace(begin_s=file.period_s[0], end_s=file.period_s[1]) for cell in cells]
    return cells


def _check_untimed(matrices: Sequence[Matrix], duration_s: float | None) -> None:
    """Matrices without times all begin at 0, which is seldom meant beside later ones, or for a numbered series."""
    untimed = [matrix for matrix in matrices if matrix.cells[0].begin_s is None]
    begins_s = [
        cell.begin_s for each in matrices for cell in each.cells if cell.begin_s is not None and not cell.problem
    ]
    if untimed and duration_s is None and min(begins_s, default=0) > 0:
        raise BdrpError(
            f"{untimed[0].name} has no times. Its trips may depart from 0:00, or with the others from "
            f"{times.as_clock(min(begins_s))}. Give it a period, {_GIVE_A_PERIOD}."
        )
    for one, other in combinations(untimed, 2):
        if {cell.vehicle_type for cell in one.cells} & {cell.vehicle_type for cell in other.cells}:
            doubt = f"{one.name} and {other.name} have no times. They may be parts of one period, or follow each other"
            if one.name != other.name and re.split(r"\d+", one.name) == re.split(r"\d+", other.name):
                raise BdrpError(f"{doubt}. Give each its period, {_GIVE_A_PERIOD}.")
            _log.warning(
                "%s. They are added up in the same period, unless each has its own, %s.", doubt, _GIVE_A_PERIOD
            )


def _usual_length_s(cells: Sequence[Relation]) -> float:
    """How long a period without an end lasts: to the next begin, or an hour if there is only one."""
    begins_s = sorted({cell.begin_s for cell in cells if cell.begin_s is not None and cell.end_s is None})
    gaps_s = [later - earlier for earlier, later in pairwise(begins_s)]
    length_s = min(gaps_s, default=_HOUR_S)
    is_a_series = gaps_s.count(length_s) > 1 and length_s < times.DAY_S
    if length_s < _SHORTEST_PERIOD_S or (length_s > _HOUR_S and not is_a_series):
        raise BdrpError(
            f"The matrix tells when its periods begin, but not when they end. Each may last to the next, which is "
            f"{length_s:g} s later, or for a time such as an hour. Add the column end, or give --duration."
        )
    return length_s


def _amount(trips: float) -> str:
    return f"{round(trips, 2):.9g}"
