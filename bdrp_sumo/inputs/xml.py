"""Stream SUMO's XML files, plain or gzipped, and name the file in every error."""

from collections.abc import Callable
from pathlib import Path
from xml.parsers import expat

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import open_input

Attributes = dict[str, str]


def read_xml(
    path: Path, on_start: Callable[[str, Attributes], None], on_end: Callable[[str], None] | None = None
) -> None:
    """Call back for each element, following `<include href>`. A callback's KeyError means a missing attribute."""
    _read(path, on_start, on_end, ())


def _read(
    path: Path,
    on_start: Callable[[str, Attributes], None],
    on_end: Callable[[str], None] | None,
    including: tuple[Path, ...],
) -> None:
    if path.resolve() in including:
        raise BdrpError(f"{path} includes itself.")

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "include":
            _read(path.parent / attributes["href"], on_start, on_end, (*including, path.resolve()))
        else:
            on_start(tag, attributes)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EndElementHandler = on_end
    try:
        with open_input(path) as stream:
            while chunk := stream.read(1 << 20):
                parser.Parse(chunk)
            parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise BdrpError(f"{path} is not well-formed XML: {error}.") from None
    except KeyError as error:
        raise BdrpError(f"{path}, line {parser.CurrentLineNumber}: {error} is missing or unknown.") from None
    except (ValueError, LookupError) as error:
        raise BdrpError(f"{path}, line {parser.CurrentLineNumber}: {error}.") from None


def seconds(text: str) -> float:
    """A time as SUMO spells it: seconds, h:m:s or d:h:m:s."""
    if ":" not in text:
        return float(text)
    parts = text.strip().lstrip("-").split(":")
    if len(parts) not in (3, 4):
        raise ValueError(f"{text!r} is not a time")
    total = sum(float(part) * unit for part, unit in zip(reversed(parts), (1, 60, 3600, 86400), strict=False))
    return -total if text.strip().startswith("-") else total
