"""Stream SUMO's XML files, plain or gzipped, and name the file in every error."""

import codecs
import re
from collections.abc import Callable, Iterator
from io import BufferedIOBase
from itertools import count
from pathlib import Path
from typing import IO
from xml.parsers import expat

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import open_input

Attributes = dict[str, str]
DEEPEST_INCLUDE, MOST_INCLUDES = 100, 20_000

_DECLARED = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["'](?!utf-?(?:8|16))([\w.-]+)""", re.IGNORECASE)
_UTF_16 = {b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16", b"<\0": "utf-16-le", b"\0<": "utf-16-be"}


def read_xml(
    path: Path,
    on_start: Callable[[str, Attributes], None],
    on_end: Callable[[str], None] | None = None,
    *,
    on_text: Callable[[str], None] | None = None,
    thin: Callable[[bytes], bytes] = bytes,
) -> None:
    """Call back for each element, with the included file in place of an `<include href>`.

    A callback's KeyError means a missing attribute. `thin` may cut whole elements out of each chunk beforehand.
    """
    includes = count()

    def read(file: Path, including: tuple[Path, ...]) -> None:
        def start(tag: str, attributes: Attributes) -> None:
            if tag == "include":
                read(file.parent / attributes["href"], (*including, file.resolve()))
                parser.EndElementHandler = end_include
            else:
                on_start(tag, attributes)

        def end_include(tag: str) -> None:
            parser.EndElementHandler = on_end

        if len(including) > DEEPEST_INCLUDE or next(includes) > MOST_INCLUDES:
            raise BdrpError(f"{path} may include at most {MOST_INCLUDES:,} files, at most {DEEPEST_INCLUDE} deep.")
        parser = expat.ParserCreate("UTF-8")
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, on_end, on_text
        try:
            with open_input(file) as stream:
                if file.resolve() in including:
                    raise BdrpError(f"{file} includes itself.")
                for chunk in as_utf8(stream, file):
                    parser.Parse(thin(chunk))
                parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise BdrpError(f"{file} is not well-formed XML: {error}.") from None
        except KeyError as error:
            raise BdrpError(f"{file}, line {parser.CurrentLineNumber}: {error} is missing or unknown.") from None
        except (ValueError, LookupError, OverflowError) as error:
            full_stop = "" if str(error).endswith((".", "?")) else "."
            raise BdrpError(f"{file}, line {parser.CurrentLineNumber}: {error}{full_stop}") from None

    read(path, ())


def as_utf8(stream: BufferedIOBase | IO[bytes], path: Path) -> Iterator[bytes]:
    """An XML file, piece by piece, in UTF-8. SUMO reads the encoding that a file declares, and expat only a few."""
    chunk = stream.read(1 << 20)
    declared = _DECLARED.match(chunk)
    encoding = declared[1].decode() if declared else _UTF_16.get(chunk[:2])
    try:
        decode = codecs.getincrementaldecoder(encoding)().decode if encoding else None
        while chunk:
            yield decode(chunk).encode() if decode else chunk
            chunk = stream.read(1 << 20)
    except (LookupError, ValueError):
        raise BdrpError(f"{path} cannot be read in the encoding that it declares, {encoding}.") from None


def xml_content(path: Path) -> bytes:
    """An XML file in UTF-8 and without its comments. To search that is many times faster than to parse it."""
    with open_input(path) as stream:
        return re.sub(rb"<!--.*?(?:-->|\Z)", b"", b"".join(as_utf8(stream, path)), flags=re.DOTALL)


def seconds(text: str) -> float:
    """A time as SUMO spells it: seconds, h:m:s or d:h:m:s."""
    if ":" not in text:
        return float(text)
    parts = text.strip().lstrip("-").split(":")
    if len(parts) not in (3, 4):
        raise ValueError(f"{text!r} is not a time")
    total = sum(float(part) * unit for part, unit in zip(reversed(parts), (1, 60, 3600, 86400), strict=False))
    return -total if text.strip().startswith("-") else total
