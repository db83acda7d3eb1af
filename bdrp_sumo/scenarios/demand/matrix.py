"""Read the origin-destination matrices that a user names, give each cell its period, and say what was understood."""

import logging
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.demand import tables, times
from bdrp_sumo.scenarios.demand.matrix_csv import read_csv_matrix
from bdrp_sumo.scenarios.demand.relations import MatrixCell, read_sumo_matrix, read_visum_matrix
from bdrp_sumo.scenarios.demand.tables import TableFile

_HOUR_S = 3600.0
_LARGEST_SHOWN = 3
_GIVE_A_PERIOD = "as in --matrix FILE,period=07:00-08:00"

_log = logging.getLogger("bdrp_sumo.scenarios")


class Matrix(NamedTuple):
    name: str
    cells: list[MatrixCell]


def read_matrices(files: Sequence[TableFile], is_zone: Callable[[str], bool], duration_s: float | None) -> list[Matrix]:
    """Every cell gets a period. One without a begin has 0. One without an end lasts `duration_s`, if that is given."""
    in_folders = len({file.path.name for file in files}) < len({file.path for file in files})  # As 7/od and 8/od.
    matrices = [Matrix(str(file.path) if in_folders else file.path.name, read_matrix(file, is_zone)) for file in files]
    _check_untimed(matrices, duration_s)
    open_ended = [cell for matrix in matrices for cell in matrix.cells if cell.end_s is None]
    if duration_s is None:
        begins_s = {cell.begin_s or 0.0 for cell in open_ended}
        duration_s = times.step_s(begins_s) if len(begins_s) > 1 else _HOUR_S
    elif not open_ended:
        raise BdrpError("The matrix has its own times, so --duration cannot go with it.")
    if duration_s is None:
        raise BdrpError("The matrix tells when its periods begin, but not when they end. Add end, or give --duration.")
    length_s = max(duration_s, 0.001)

    def timed(cell: MatrixCell) -> MatrixCell:
        begin_s = cell.begin_s or 0.0
        return cell._replace(begin_s=begin_s, end_s=begin_s + length_s) if cell.end_s is None else cell

    return [Matrix(name, list(map(timed, cells))) for name, cells in matrices]


def read_matrix(file: TableFile, is_zone: Callable[[str], bool]) -> list[MatrixCell]:
    """The cells that have trips. The content tells the format."""
    with tables.table_text(file.path) as text:
        values = file.given
        if tables.is_xml(text) or re.match(r"(\s*\*.*\n)*\s*\$", text):
            tables.check_given(file, ("type", "period"))
            cells = read_sumo_matrix(file.path) if tables.is_xml(text) else read_visum_matrix(text)
        else:
            cells, values = read_csv_matrix(text, file, is_zone)
    if not (cells := [cell for cell in cells if cell.trips]):
        raise BdrpError(f"{file.path} holds no trips between zones.")
    if "type" in values:
        if len({cell.vehicle_type for cell in cells}) > 1:
            raise BdrpError(f"{file.path} has several vehicle types of its own, so type= cannot go with it.")
        cells = [cell._replace(vehicle_type=values["type"].strip()) for cell in cells]
    if "period" in values:
        if len({(cell.begin_s, cell.end_s) for cell in cells}) > 1:
            raise BdrpError(f"{file.path} has several periods of its own, so period= cannot go with it.")
        begin_s, end_s = times.given_period_s(values["period"])
        cells = [cell._replace(begin_s=begin_s, end_s=end_s) for cell in cells]
    return cells


def periods_of(matrices: Sequence[Matrix]) -> list[times.Period]:
    return sorted({(cell.begin_s or 0.0, cell.end_s or 0.0) for matrix in matrices for cell in matrix.cells})


def understood(matrix: Matrix) -> str:
    """The total, the period and the largest pairs, by which a user can tell that a file was read as it was meant."""
    by_pair: dict[str, float] = defaultdict(float)
    for cell in matrix.cells:
        by_pair[f"from {cell.origin} to {cell.destination}"] += cell.trips
    largest = sorted(by_pair, key=by_pair.__getitem__, reverse=True)[:_LARGEST_SHOWN]
    periods = periods_of([matrix])
    when = f"between {times.as_clock(min(periods)[0])} and {times.as_clock(max(end_s for _, end_s in periods))}"
    if len(periods) > 1:
        when += f", in {len(periods)} periods"
    pairs = ", ".join(f"{_amount(by_pair[pair])} {pair}" for pair in largest)
    return f"{matrix.name}: {_amount(sum(by_pair.values()))} trips {when}. The largest pairs: {pairs}."


def _check_untimed(matrices: Sequence[Matrix], duration_s: float | None) -> None:
    """Matrices without times all begin at 0, which is seldom meant beside later ones, or for a numbered series."""
    untimed = [matrix for matrix in matrices if matrix.cells[0].begin_s is None]
    begins_s = [cell.begin_s for each in matrices for cell in each.cells if cell.begin_s is not None]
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


def _amount(trips: float) -> str:
    return f"{round(trips, 2):.9g}"
