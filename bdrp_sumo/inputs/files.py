"""Open a user's files, plain or gzipped, and name the file in every error."""

import gzip
import hashlib
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bdrp_sumo.errors import BdrpError

FileName = str | os.PathLike[str]
_ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "gb18030"]


class PathWithin(str):
    """The text of a path within the folder `start`. Through `user_path`, it leads to its file from anywhere."""

    start: Path


def user_path(name: FileName) -> Path:
    """With a leading ~ expanded. Path's own method raises for a name such as ~notes, which is no user's."""
    if isinstance(name, PathWithin):
        return name.start / name
    return Path(os.path.expanduser(name))  # noqa: PTH111


def is_device(name: str) -> bool:
    """Whether SUMO takes this output name for a stream, a socket or nowhere, and not for a file."""
    return name in ("stdout", "STDOUT", "-", "stderr", "STDERR", "nul", "NUL", "/dev/null") or bool(
        re.fullmatch(r"[\w.-]{2,}:\d+", name)
    )


@contextmanager
def open_input(path: Path) -> Iterator[io.BufferedIOBase]:
    """As in SUMO, the content tells whether a file is gzipped, and not the name."""
    try:
        with path.open("rb") as file:
            yield gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
    except (OSError, EOFError, zlib.error) as error:
        raise cannot_read(path, error) from None


def read_bytes(path: Path, most: int = -1) -> bytes:
    with open_input(path) as file:
        return file.read(most)


def read_text(path: Path, most_mb: int = 500) -> str:
    """Text as editors and spreadsheets save it. Fewer candidates make the guess right for a short file too."""
    import chardet

    data = read_bytes(path, most_mb * 10**6 + 1)
    if len(data) > most_mb * 10**6:
        raise BdrpError(f"{path} is larger than {most_mb} MB, the limit for such a file.")
    guess = chardet.detect(data, max_bytes=len(data) + 1, include_encodings=_ENCODINGS)
    return data.decode(guess["encoding"] or "utf-8", errors="replace")


def file_digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise cannot_read(path, error) from None


def cannot_read(path: Path, error: Exception) -> BdrpError:
    return BdrpError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.")
