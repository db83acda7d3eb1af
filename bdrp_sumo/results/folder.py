"""Choose and take a run's folder without ever losing earlier results."""

import os
import re
import shutil
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.results import layout, own_files
from bdrp_sumo.results.own_files import A_COUNT_TABLE, A_REPORT, A_RUN, numbered_folder

_EARLIER = ".earlier"


def fresh_folder(name: str) -> Path:
    """Make a new, numbered folder under ./results."""
    stem = re.sub(r"[^\w.-]+", "-", name).strip(".-")[:60] or "run"
    parent = Path("results").absolute()
    try:
        parent.mkdir(exist_ok=True)
        return numbered_folder(parent, stem)
    except OSError as error:
        raise BdrpError(f"Cannot make a folder in {parent}: {error.strerror}. Name another with --out.") from None


class FolderLock:
    """A folder for one run. Earlier results are only set aside until `commit`, and `cancel` puts them back."""

    def __init__(self, folder: Path, *, overwrite: bool) -> None:
        self.folder = folder = folder.absolute()
        self.begun = False
        self._committed = False
        self._lock = FileLock(folder / ".bdrp-lock", timeout=0, thread_local=False)
        try:
            self._made = [path for path in (folder, *folder.parents) if not path.exists()]
            if folder.exists() and not folder.is_dir():
                raise BdrpError(f"Cannot write results to {folder}: it is a file, not a folder.")
            folder.mkdir(parents=True, exist_ok=True)
            self._take_lock()
            put_back(folder)
            self._set_aside(overwrite)
        except BaseException as error:
            self.release()
            if isinstance(error, OSError):
                raise BdrpError(f"Cannot write results to {folder}: {error.strerror}.") from None
            raise

    def begin(self) -> None:
        """From now on the run's results are worth keeping."""
        if not self.begun:
            self.begun = True
            if not any((self.folder / _EARLIER).iterdir()):
                self.commit()

    def commit(self) -> None:
        """Earlier results can go."""
        if (self.folder / _EARLIER).is_dir():
            doomed = self.folder / f"{_EARLIER}.old"
            own_files.rescue(doomed, self.folder)  # What a run left that was killed just here.
            shutil.rmtree(doomed, ignore_errors=True)
            (self.folder / _EARLIER).rename(doomed)
            own_files.dispose(doomed, self._earlier_files, self.folder)
            own_files.forget(self.folder, A_RUN)
            own_files.clear(self.folder, A_REPORT, A_COUNT_TABLE)
            shutil.rmtree(doomed)
            self._committed = True

    def cancel(self) -> Path | None:
        """Put back what was found. Returns where the results of a run that had begun are."""
        if self.begun:
            return put_back(self.folder)
        _remove_results(self.folder)
        put_back(self.folder)
        self._unlock()
        with suppress(OSError):
            for path in self._made:
                path.rmdir()
        return None

    def release(self) -> None:
        """The run has written all that it will."""
        if self._committed:
            with suppress(OSError, BdrpError):  # Unlisted files are only kept for longer.
                own_files.record(self.folder, A_RUN, layout.RUN_FILES)
        self._unlock()

    def _take_lock(self) -> None:
        try:
            self._lock.acquire()
        except Timeout:
            raise BdrpError(f"Another run is writing to {self.folder}.") from None
        except (OSError, NotImplementedError):  # Some network file systems have no locks.
            pass

    def _unlock(self) -> None:
        if self._lock.is_locked:
            with suppress(OSError):
                Path(self._lock.lock_file).unlink()
            self._lock.release()

    def _set_aside(self, overwrite: bool) -> None:
        if (self.folder / layout.MANIFEST).exists():
            raise BdrpError(f"{self.folder} holds a batch. Choose another folder.")
        own_files.check_free(self.folder, A_RUN, layout.RUN_FILES)
        self._earlier_files = own_files.files_of(self.folder, A_RUN)
        found = _results_in(self.folder)
        if not found:  # Somebody else's report would pass for this run's.
            own_files.check_free(self.folder, A_REPORT, [layout.REPORT])
        elif not overwrite:
            raise BdrpError(f"{self.folder} holds earlier results. Choose another folder, or pass --overwrite.")
        draft = self.folder / f"{_EARLIER}.new"
        draft.mkdir()
        for path in found:
            path.rename(draft / path.name)
        draft.rename(self.folder / _EARLIER)


def put_back(folder: Path) -> Path | None:
    """Undo a claim that was never committed, also one whose process was killed.

    Returns where that run's results are: in a subfolder if earlier ones come back, and None if it left none.
    """
    earlier, draft = folder / _EARLIER, folder / f"{_EARLIER}.new"
    partial = folder if (folder / layout.SUMMARY).exists() else None
    if earlier.is_dir():
        if not partial:
            _remove_results(folder)
        elif any(earlier.iterdir()):
            partial = numbered_folder(folder, "partial")
            for path in _results_in(folder):
                path.rename(partial / path.name)
        earlier.rename(draft)
    if draft.is_dir():
        for path in list(draft.iterdir()):
            path.rename(folder / path.name)
        draft.rmdir()
    return partial


def _results_in(folder: Path) -> list[Path]:
    return [folder / name for name in layout.RUN_FILES if os.path.lexists(folder / name)]


def _remove_results(folder: Path) -> None:
    for path in _results_in(folder):
        path.unlink()
