"""Open a map or a network as it was downloaded: plain XML, or packed with gzip, bzip2 or xz."""

import bz2
import gzip
import lzma
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import as_utf8

_UNPACKERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}


def root_tag(path: Path) -> str:
    """The name of an XML file's first element, which tells its kind better than the file's name does."""
    with _unpacked(path) as file:
        try:
            parser: Any = ElementTree.XMLPullParser(["start"])
            for chunk in as_utf8(file, path):
                parser.feed(chunk.decode(errors="replace"))
                if first := next(parser.read_events(), None):
                    return str(first[1].tag)
            raise ValueError("it has no element")
        except (ElementTree.ParseError, ValueError, LookupError) as error:
            raise BdrpError(f"{path} is not well-formed XML: {error}.") from None


def unpack(path: Path, plain: Path) -> None:
    """Copy an XML file's content, whatever it is compressed with."""
    with _unpacked(path) as source, plain.open("wb") as target:
        shutil.copyfileobj(source, target)


@contextmanager
def _unpacked(path: Path) -> Iterator[IO[bytes]]:
    try:
        with path.open("rb") as file:
            magic = file.read(2)
        with _UNPACKERS.get(magic, open)(path, "rb") as file:
            head = file.read(4096)
            if b"OSMHeader" in head[:32]:
                raise BdrpError(f"{path} is in the PBF format. Make XML of it with: osmium cat FILE -o map.osm")
            if head.lstrip().startswith((b"{", b"PK")):
                raise BdrpError(f"{path} is JSON or a zip archive. Give XML: plain, .gz, .bz2 or .xz.")
            # Pasted text often starts with a blank line, which XML forbids.
            blank = len(head) - len(head.lstrip())
            file.seek(0 if b"\0" in head else blank)
            yield file
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise BdrpError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.") from None
