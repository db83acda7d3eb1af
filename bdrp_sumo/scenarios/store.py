"""Where scenarios are kept: the package's own files, and the cache of those built on first use."""

import hashlib
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

from bdrp_sumo.cache import cache_folder
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import file_digest

_HERE = Path(__file__).resolve().parent
DATA = _HERE / "data" if (_HERE / "data").is_dir() else _HERE.parents[1]
"""Holds networks/, routes/ and sumocfg/: inside the package in a wheel, and beside it in a checkout."""

FLEETS = {"nguyen": 1560, "hankou": 1400, "hankou-accident": 1400}
"""Each shipped scenario, and how many vehicles it has."""

MOST_MADE = 10_000_000
"""The most vehicles in a scenario that is made here."""

_COMPLETE = "contents.txt"


def cached(name: str, inputs: Iterable[Path], build: Callable[[Path], object]) -> Path:
    """The folder that `build` fills from these files. It is built once, however many processes ask at a time."""
    from filelock import FileLock

    folder = cache_folder("scenarios").absolute() / f"{name}-{_fingerprint([*inputs, *_recipe()])}"
    if _is_complete(folder):
        return folder
    draft = folder.with_name(f"{folder.name}.part")
    try:
        with FileLock(folder.with_name(f"{folder.name}.lock")):
            if not _is_complete(folder):
                for leftover in (draft, folder):
                    shutil.rmtree(leftover, ignore_errors=True)
                draft.mkdir()
                try:
                    build(draft)
                    listing = "\n".join(_entry(path) for path in sorted(draft.iterdir()))
                    (draft / _COMPLETE).write_text(listing, encoding="utf-8")
                    draft.rename(folder)
                finally:
                    shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise BdrpError(f"Cannot build {folder}: {error.strerror or error}. BDRP_CACHE moves the cache.") from None
    return folder


def _entry(path: Path) -> str:
    return f"{path.stat().st_size} {path.name}"


def _is_complete(folder: Path) -> bool:
    """Cleaners of caches and temporary folders delete single files, so the folder's being there proves nothing."""
    try:
        entries = (folder / _COMPLETE).read_text(encoding="utf-8").splitlines()
        return bool(entries) and all(entry == _entry(folder / entry.partition(" ")[2]) for entry in entries)
    except (OSError, ValueError):
        return False


def _recipe() -> list[Path]:
    """The code and the options that built scenarios follow from."""
    router = _HERE.parent / "inputs" / "demand" / "routing.py"
    return [*sorted(_HERE.glob("*.py")), router, *sorted((DATA / "networks").glob("osm.*"))]


def _fingerprint(files: Iterable[Path]) -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        digest = hashlib.sha256(version("eclipse-sumo").encode())
    except PackageNotFoundError:
        digest = hashlib.sha256()
    for path in files:
        digest.update(file_digest(path).encode())
    return digest.hexdigest()[:16]
