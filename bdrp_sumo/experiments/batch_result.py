"""A stored batch, opened from Python."""

from collections.abc import Sequence
from functools import cached_property

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.batch import measured_rows
from bdrp_sumo.inputs.files import FileName, user_path
from bdrp_sumo.judging.differences import paired_differences
from bdrp_sumo.judging.pooling import pools_of
from bdrp_sumo.judging.selection import check_stored, selection_of
from bdrp_sumo.judging.study import Study
from bdrp_sumo.results import Result
from bdrp_sumo.results.batch_folder import Row, read_manifest


class BatchResult:
    """The results of `compare`, `accidents` or `sweep`, read from their folder. Nothing is run or written.

    Each attribute but `folder` is a list of dicts, which `pandas.DataFrame` takes as it is.

    Args:
        folder: A batch's folder.
        window: As for `compare`. By default that of the batch.
        types: Likewise.

    Attributes:
        folder: Its absolute path.
        rows: A dict for each run, as `compare` returns them.
        differences: The rows of [paired-differences.csv](report-tables.md#paired-differences).
        differences_by_seed: The same for each seed.
        pooled: The same over all the cases that can be pooled. `scenario` is empty.

    Example:
        for row in BatchResult("study").differences:
            print(row["strategy"], row["against"], row["measure"], row["percent"], row["verdict"])
    """

    def __init__(self, folder: FileName, *, window: str | None = None, types: Sequence[str] | None = None) -> None:
        self.folder = user_path(folder).absolute()
        self._manifest = read_manifest(self.folder)
        self._selection = selection_of(self._manifest).changed({"window": window, "types": types})
        self.rows = measured_rows(self.folder, self._manifest, self._selection)
        if window or types:
            check_stored((Result(row["folder"]) for row in self.rows if row["status"] == "ok"), self._selection)

    @property
    def differences(self) -> list[Row]:
        return self._paired[0]

    @property
    def differences_by_seed(self) -> list[Row]:
        return self._paired[1]

    @cached_property
    def pooled(self) -> list[Row]:
        return paired_differences(pools_of(self._study))[0]

    @cached_property
    def _paired(self) -> tuple[list[Row], list[Row]]:
        return paired_differences(self._study.cases)

    @cached_property
    def _study(self) -> Study:
        if "swept" not in self._manifest:
            raise BdrpError(f"{self.folder} holds the paper's experiments, which are judged claim by claim.")
        return Study(self.folder, self.rows, self._manifest["swept"], whole_paths=True, selection=self._selection)
