"""Read and write SUMO's XML files, plain or gzipped, and name the file and the line in every error.

A file is either streamed, with checks for the values of attributes, or held as elements to change and write again.
"""

import codecs
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from io import BufferedIOBase
from itertools import count
from pathlib import Path
from typing import IO, TypeVar
from xml.etree.ElementTree import Element, SubElement, indent, tostring
from xml.parsers import expat

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.files import is_device, open_input

Attributes = dict[str, str]
Value = TypeVar("Value")
VEHICLES = ("vehicle", "trip", "flow")
TRAVELLERS = ("person", "personFlow", "container", "containerFlow")
TRIGGERS = ("triggered", "containerTriggered", "split")
"""Departures that wait for an event, and not for a time."""
OF_A_FLOW = ("begin", "end", "period", "number", "probability", "vehsPerHour", "perHour")
READ_THEIR_FILE = ("rerouter", "variableSpeedSign", "calibrator")
FILE_KEYS = ("file", "output", "dest", "edgesFile", "imgFile")
"""The attributes that name a file."""
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
DEEPEST_INCLUDE = 100
MOST_INCLUDES = 20_000

_DECLARED = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["'](?!utf-?(?:8|16))([\w.-]+)""", re.IGNORECASE)
_UTF_16 = {b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16", b"<\0": "utf-16-le", b"\0<": "utf-16-be"}
_ROOTS = ("routes", "additional", "additionals", "add", "tlLogics", "tazs", "shapes", "detectors")
_OUTPUT_PARAMETERS = ("file", "device.ssm.file", "device.toc.file")
_CHUNK_BYTES = 1 << 16  # Small, as a reader learns from each chunk what it may thin out of the next.
_LATEST_S = 9e12  # Beyond this, SUMO's clock of milliseconds overflows.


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
    File names in an included file start from its own folder, and are given in full.
    """
    includes = count()

    def read(file: Path, including: tuple[Path, ...]) -> None:
        def start(tag: str, attributes: Attributes) -> None:
            if tag == "include":
                read(file.parent / attributes["href"], (*including, file.resolve()))
                parser.EndElementHandler = end_include
            else:
                on_start(tag, located(tag, attributes, file.parent) if including else attributes)

        def end_include(tag: str) -> None:
            parser.EndElementHandler = on_end

        if len(including) > DEEPEST_INCLUDE or next(includes) > MOST_INCLUDES:
            raise BdrpError(f"{path} may include at most {MOST_INCLUDES:,} files, at most {DEEPEST_INCLUDE} deep.")
        parser = expat.ParserCreate("UTF-8")
        parser.StartElementHandler = start
        parser.EndElementHandler = on_end
        parser.CharacterDataHandler = on_text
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


def located(tag: str, attributes: Attributes, folder: Path) -> Attributes:
    """The attributes, with the names of files, which start from this folder, given in full."""
    names = {key: attributes.get(key) for key in (*FILE_KEYS, *output_keys(tag, attributes))}
    return attributes | {
        key: str(folder.absolute() / name) for key, name in names.items() if name and not is_device(name)
    }


def as_utf8(stream: BufferedIOBase | IO[bytes], path: Path) -> Iterator[bytes]:
    """An XML file, piece by piece, in UTF-8. SUMO reads the encoding that a file declares, and expat only a few."""
    chunk = stream.read(_CHUNK_BYTES)
    declared = _DECLARED.match(chunk)
    encoding = declared[1].decode() if declared else _UTF_16.get(chunk[:2])
    try:
        decode = codecs.getincrementaldecoder(encoding)().decode if encoding else None
        while chunk:
            yield decode(chunk).encode() if decode else chunk
            chunk = stream.read(_CHUNK_BYTES)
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
    from sumolib.miscutils import parseTime  # Slow to import, and most files have no such time.

    size = text.strip().removeprefix("-")  # It gets a negative time of an hour or more wrong.
    return float(parseTime(size)) * (1 if size == text.strip() else -1)


def number(attributes: Attributes, key: str, default: float = math.nan, *, positive: bool = False) -> float:
    """A finite number that is not negative."""
    if key not in attributes:
        return default
    value = _parsed(attributes[key])
    if not 0 <= value < math.inf or (positive and value == 0):
        raise ValueError(f"{key} must be a number {'above' if positive else 'of at least'} 0, not {attributes[key]!r}")
    return value


def time_s(attributes: Attributes, key: str, default: float = math.nan) -> float:
    """A time or a duration that is not negative."""
    if key not in attributes:
        return default
    value = _parsed(attributes[key], seconds)
    if not 0 <= value < _LATEST_S:
        raise ValueError(f"{key} must be a time of at least 0, in seconds or as h:m:s, not {attributes[key]!r}")
    return value


def position_m(text: str, key: str) -> float:
    """A place along an edge. A negative one counts back from its end."""
    value = _parsed(text)
    if not math.isfinite(value):
        raise ValueError(f"{key} {text!r} is not a position")
    return value


def _parsed(text: str, parse: Callable[[str], float] = float) -> float:
    try:
        return parse(text)
    except ValueError:
        return math.nan


def look_up(known: Mapping[str, Value], name: str, kind: str) -> Value:
    """What a name refers to."""
    if name not in known:
        raise ValueError(f"{kind} {name!r} is unknown.{did_you_mean(name, known)}")
    return known[name]


def read_elements(path: Path) -> list[Element]:
    """What the file's root holds, with included files in their places. Flows take the times of their `<interval>`."""
    found: list[Element] = []
    entered: list[Element | None] = []  # None for a wrapper.
    times: Attributes = {}

    def start(tag: str, attributes: Attributes) -> None:
        parent = next(filter(lambda each: each is not None, reversed(entered)), None)
        attributes = {key: value for key, value in attributes.items() if not key.startswith(("xsi:", "xmlns"))}
        if tag in _ROOTS or (parent is None and not attributes) or not (entered or "id" in attributes):
            entered.append(None)
        elif parent is not None:
            entered.append(SubElement(parent, tag, attributes))
        elif tag == "interval":
            times.update({key: attributes[key] for key in ("begin", "end") if key in attributes})
            entered.append(None)
        else:
            found.append(Element(tag, times | attributes if tag.lower().endswith("flow") else attributes))
            entered.append(found[-1])

    def end(tag: str) -> None:
        if entered.pop() is None and tag == "interval":
            times.clear()

    read_xml(path, start, end)
    return found


def read_located(path: Path) -> list[Element]:
    """As `read_elements`, with file names that hold from any folder."""
    elements = read_elements(path)
    for each in with_descendants(elements):
        each.attrib = located(each.tag, each.attrib, path.parent)
    return elements


def with_descendants(elements: Iterable[Element]) -> Iterator[Element]:
    return (each for element in elements for each in element.iter())


def output_keys(tag: str, attributes: Attributes) -> list[str]:
    """The attributes that name a file to write."""
    if tag == "param":
        keys = ["value"] if attributes.get("key") in _OUTPUT_PARAMETERS else []
    else:
        keys = ["output", "dest"] if tag in READ_THEIR_FILE else ["output", "dest", "file"]
    return [key for key in keys if attributes.get(key)]


def silence_outputs(elements: Iterable[Element]) -> None:
    for each in with_descendants(elements):
        each.attrib |= dict.fromkeys(output_keys(each.tag, each.attrib), "NUL")


def delay_stops(stops: Iterable[Element], delay_s: float) -> None:
    for stop in stops:
        for key in ("until", "arrival"):
            if delay_s and (time_s := seconds(stop.get(key, "-1"))) >= 0:
                stop.set(key, f"{time_s + delay_s:.3f}")


def write_elements(path: Path, root: str, elements: Iterable[Element]) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write(f"{DECLARATION}<{root}>\n")
        for element in elements:
            indent(element, "    ", 1)
            file.write(f"    {tostring(element, 'unicode')}\n")
        file.write(f"</{root}>\n")


def write_config(path: Path, options: Mapping[str, object], label: str = "") -> Path:
    """With those of the options that have a value. The label becomes a comment."""
    from xml.sax.saxutils import quoteattr  # Slow to import, and most commands write no config.

    lines = "".join(f"    <{name} value={quoteattr(str(value))}/>\n" for name, value in options.items() if value)
    path.write_bytes(f"{DECLARATION}{label and comment(label)}<configuration>\n{lines}</configuration>\n".encode())
    return path


def comment(text: str) -> str:
    """An XML comment that stays one, whatever file names are in the text."""
    printable = "".join(letter if letter.isprintable() else "?" for letter in text)
    return f"<!-- {re.sub('-(?=-)', '- ', printable)} -->\n"
