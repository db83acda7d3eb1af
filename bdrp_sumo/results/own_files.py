"""The rule for every command that writes into a folder: replace or delete only what we wrote.

A hidden list in the folder has the checksum of each file that we wrote there. A file that is

- listed and unchanged may be replaced or deleted;
- listed but changed since is moved to earlier-N/ instead;
- not listed stays where it is, and a command that needs its name is refused.

Earlier versions and killed runs left no list. Their files are known by sight, and count as changed.
"""

import json
import logging
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import replace_text
from bdrp_sumo.results.reader import read_summary

_log = logging.getLogger(__name__)
_Checksums = dict[str, str | None]
"""By a file's path within the folder. None if it is not known."""


class Product(NamedTuple):
    """Files that are written and replaced together. One folder can hold several products."""

    name: str
    by_sight: Callable[[Path], Iterable[str]]
    """The names of its files in a folder that does not list them."""


def _run_by_sight(folder: Path) -> Iterable[str]:
    try:
        read_summary(folder)
    except BdrpError:
        return ()
    return layout.RUN_FILES


def _table_by_sight(folder: Path) -> Iterable[str]:
    return [layout.RESULTS] if (folder / layout.MANIFEST).exists() else []


def _report_by_sight(folder: Path) -> Iterable[str]:
    page = folder / layout.REPORT
    text = page.read_text(encoding="utf-8", errors="replace") if page.is_file() else ""
    if "<footer>Written by bdrp_sumo" not in text:
        return ()
    linked = re.findall(r'href="((?:replay|summary)\.html|(?:figures|tables)/[a-z0-9-]+\.(?:pdf|csv|tex))"', text)
    of_the_paper = layout.PAPER_FILES if "experiments, repeated</title>" in text else ()
    return (layout.REPORT, *linked, *of_the_paper)


A_RUN = Product("run", _run_by_sight)
A_TABLE = Product("table", _table_by_sight)
A_COUNT_TABLE = Product("counts", lambda folder: ())
A_REPORT = Product("report", _report_by_sight)


def files_of(folder: Path, product: Product) -> _Checksums:
    """The files that we wrote for this product, also those that are gone or changed."""
    return _read_list(folder).get(product.name) or dict.fromkeys(product.by_sight(folder))


def check_free(folder: Path, product: Product, names: Iterable[str]) -> None:
    """Raises `BdrpError` if any of these names is taken by a file that we did not write."""
    for name in sorted(set(names) - files_of(folder, product).keys()):
        if os.path.lexists(folder / name):
            raise BdrpError(
                f"{folder} holds {name}, which bdrp_sumo did not write and would have to replace. Move or rename it, "
                "or choose another folder."
            )


def record(folder: Path, product: Product, names: Iterable[str]) -> None:
    """List those of these files that exist as ours, as they are now."""
    _add_to_list(folder, product, {name: _checksum(folder / name) for name in names if (folder / name).is_file()})


def clear(folder: Path, *products: Product, keep: bool = False) -> None:
    """Take these products out of the folder. With `keep`, unchanged files are moved to earlier-N/ too."""
    files = {name: checksum for product in products for name, checksum in files_of(folder, product).items()}
    dispose(folder, files, folder, keep=keep)
    forget(folder, *products)


def forget(folder: Path, *products: Product) -> None:
    gone = {product.name for product in products}
    _write_list(folder, {name: files for name, files in _read_list(folder).items() if name not in gone})


def dispose(folder: Path, files: _Checksums, home: Path, *, keep: bool = False) -> None:
    """Delete those of the folder's files that have these checksums, and move the others to earlier-N/ in `home`."""
    present = [name for name in files if os.path.lexists(folder / name)]
    kept = [name for name in present if keep or not _is_unchanged(folder / name, files[name])]
    if kept:
        aside = numbered_folder(home, "earlier")
        _move(kept, folder, aside)
        if not keep:
            _warn_of(kept, aside)
    for name in present:
        (folder / name).unlink(missing_ok=True)
    for subfolder in {Path(name).parent for name in present} - {Path()}:
        with suppress(OSError):
            (folder / subfolder).rmdir()


def rescue(folder: Path, home: Path) -> None:
    """Before a whole folder is deleted, move all that is not ours and unchanged to earlier-N/ in `home`."""
    ours = {name: checksum for files in _read_list(folder).values() for name, checksum in files.items()}
    if theirs := [name for name in names_in(folder) if not _is_unchanged(folder / name, ours.get(name))]:
        aside = numbered_folder(home, "earlier") / folder.name
        _move(theirs, folder, aside)
        _warn_of(theirs, aside)


@contextmanager
def replacing(folder: Path, product: Product) -> Iterator[Path]:
    """Gives a draft folder, whose files then take the place of the product's earlier ones. A failure changes none."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".draft-", dir=folder) as name:
        draft = Path(name)
        yield draft
        names = names_in(draft)
        check_free(folder, product, names)
        clear(folder, product)
        _add_to_list(folder, product, {name: _checksum(draft / name) for name in names})
        _move(names, draft, folder)


def names_in(folder: Path) -> list[str]:
    """The files in a folder and below it, without our list."""
    files = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted({path.relative_to(folder).as_posix() for path in files} - {layout.OWN_FILES})


def numbered_folder(parent: Path, stem: str) -> Path:
    """Make the first of stem-1, stem-2 ... that is free."""
    for number in count(1):
        with suppress(FileExistsError):
            (folder := parent / f"{stem}-{number}").mkdir()
            break
    return folder


def _checksum(path: Path) -> str | None:
    return file_digest(path)[:16] if path.is_file() else None


def _is_unchanged(path: Path, checksum: str | None) -> bool:
    return checksum is not None and checksum == _checksum(path)


def _move(names: Iterable[str], source: Path, target: Path) -> None:
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(source / name, target / name)


def _warn_of(names: list[str], aside: Path) -> None:
    what = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    _log.warning(f"Files that may hold changes of yours were moved to {aside}, and not replaced: {what}.")


def _read_list(folder: Path) -> dict[str, _Checksums]:
    """A damaged list is as good as none. No name may lead out of the folder."""
    try:
        listed = json.loads((folder / layout.OWN_FILES).read_bytes())
        names = [Path(name) for files in listed.values() for name in files.keys()]  # noqa: SIM118
    except (OSError, ValueError, AttributeError):
        return {}
    return {} if any(name.anchor or ".." in name.parts or not name.parts for name in names) else listed


def _add_to_list(folder: Path, product: Product, files: _Checksums) -> None:
    listed = _read_list(folder)
    _write_list(folder, listed | {product.name: listed.get(product.name, {}) | files})


def _write_list(folder: Path, listed: dict[str, _Checksums]) -> None:
    if any(listed.values()):
        replace_text(folder / layout.OWN_FILES, json.dumps(listed, indent=1, sort_keys=True) + "\n")
    else:
        (folder / layout.OWN_FILES).unlink(missing_ok=True)
