"""Download the roads inside a boundary from OpenStreetMap's Overpass API."""

import gzip
import html
import logging
import os
import re
import zlib
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from pathlib import Path
from time import sleep
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import HTTPHandler, HTTPRedirectHandler, HTTPSHandler, Request, build_opener

from filelock import FileLock

from bdrp_sumo.cache import cache_folder
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.maps.conversion import CREDIT
from bdrp_sumo.scenarios.maps.osm_file import Boundary, highways, read_map
from bdrp_sumo.version import __version__

_URL = "https://overpass-api.de/api/interpreter"
_QUERY_S = 120
_REPLY_S = _QUERY_S + 30.0  # The server may queue a request before it runs it.
_CONNECT_S = 10.0
_PAUSES_S = (15.0, 30.0, 60.0)
_AFTER_RATE_LIMIT_S = 30.0  # What Overpass asks for.
_LONGEST_PAUSE_S = 180.0
_BUSY = (429, 502, 503, 504)

_log = logging.getLogger("bdrp_sumo.scenarios")


class _TryAgainError(BdrpError):
    def __init__(self, reason: str, pause_s: float = 0.0) -> None:
        super().__init__(reason)
        self.pause_s = pause_s


class _Patient(HTTPConnection):
    """Gives up on connecting within seconds, as behind a firewall it must, and then waits long for the reply."""

    def getresponse(self) -> HTTPResponse:
        self.sock.settimeout(_REPLY_S)
        return super().getresponse()


class _PatientTls(_Patient, HTTPSConnection):
    pass


class _Http(HTTPHandler):
    def http_open(self, req: Request) -> HTTPResponse:
        return self.do_open(_Patient, req)


class _Https(HTTPSHandler):
    def https_open(self, req: Request) -> HTTPResponse:
        return self.do_open(_PatientTls, req)


class _Moved(HTTPRedirectHandler):
    """Puts the query to a server's new address. Python would ask there without it."""

    def redirect_request(self, req: Request, fp: Any, code: int, msg: str, headers: Any, newurl: str) -> Request:
        return Request(newurl, None if code == HTTPStatus.SEE_OTHER else req.data, req.headers)


def server() -> str:
    """The address in BDRP_OVERPASS_URL, or else the main public one. `off` forbids downloads."""
    url = os.environ.get("BDRP_OVERPASS_URL") or _URL
    if url.lower() == "off":
        raise BdrpError("downloads are switched off by BDRP_OVERPASS_URL")
    if not url.lower().startswith(("http://", "https://")):
        raise BdrpError(f"BDRP_OVERPASS_URL must be an http or https address, or off, not {url!r}")
    return url


def cached_map(boundary: Boundary, name: str) -> Path:
    """The map in the cache. It is downloaded once, however many processes ask at a time."""
    path = cache_folder("maps") / f"{name}_{'_'.join(map(str, boundary))}.osm"
    with FileLock(path.with_suffix(".lock")):
        if not path.is_file():
            download(boundary, path)
    return path


def map_link(boundary: Boundary) -> str:
    """Where a browser gets the same map."""
    return f"https://overpass-api.de/api/map?bbox={','.join(map(str, boundary))}"


def download(boundary: Boundary, path: Path) -> None:
    """Save the map at `path`. A failure's message is a clause that gives the reason, and leaves no file."""
    url, draft = server(), path.with_name(f"{path.name}.part")
    _log.info("Downloading the map from %s. %s", url, CREDIT)
    try:
        for pause_s in (*_PAUSES_S, None):
            try:
                draft.write_bytes(_fetch(url, _query(boundary)))
                _check(draft, boundary)
                break
            except _TryAgainError as error:
                if pause_s is None or error.pause_s > _LONGEST_PAUSE_S:
                    raise
                _log.info("No map yet: %s. Trying again in %.0f s.", error, max(pause_s, error.pause_s))
                sleep(max(pause_s, error.pause_s))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _query(boundary: Boundary) -> str:
    """The roads with all their nodes, and the turn restrictions on them."""
    box = f"{boundary.south},{boundary.west},{boundary.north},{boundary.east}"
    return (
        f'[out:xml][timeout:{_QUERY_S}];way["highway"~"^({"|".join(highways())})$"]({box})->.roads;'
        '(.roads;node(w.roads);relation(bw.roads)["type"="restriction"];);out body;'
    )


def _fetch(url: str, query: str) -> bytes:
    headers = {"User-Agent": f"bdrp_sumo/{__version__} (SUMO scenario builder)", "Accept-Encoding": "gzip"}
    try:
        with build_opener(_Http, _Https, _Moved).open(
            Request(url, urlencode({"data": query}).encode(), headers), timeout=_CONNECT_S
        ) as reply:
            return _unzipped(reply.read())
    except HTTPError as error:
        with error:
            reason = f"the server answered {error.code} {' '.join(error.reason.split())}"
            if error.filename != url:
                reason += f" after a redirect to {error.filename}"
            if error.code not in _BUSY:
                raise BdrpError(reason) from None
            wait = error.headers.get("Retry-After", "").strip()
            least_s = _AFTER_RATE_LIMIT_S if error.code == 429 else 0.0
            raise _TryAgainError(reason, max(float(wait) if wait.isdecimal() else 0.0, least_s)) from None
    except (URLError, ValueError) as error:  # Offline, most likely, and waiting will not mend that.
        raise BdrpError(f"{url} cannot be reached ({getattr(error, 'reason', error)})") from None
    except TimeoutError:
        raise _TryAgainError("the server did not answer in time") from None
    except (OSError, HTTPException, EOFError, zlib.error):
        raise _TryAgainError("the reply broke off") from None


def _unzipped(body: bytes) -> bytes:
    return gzip.decompress(body) if body.startswith(b"\x1f\x8b") else body


def _check(path: Path, boundary: Boundary) -> None:
    """Overpass sends its status before it runs the query, so a failure comes as a remark inside a 200 reply."""
    text = path.read_text(encoding="utf-8", errors="replace")
    if remark := re.search(r"runtime error[^<]*", text.partition("<remark")[2] if "<osm" in text else text):
        raise _TryAgainError(f"the server reported a {' '.join(html.unescape(remark[0]).split()).rstrip('.')}")
    if "<osm" not in text:
        raise BdrpError("the reply is not a map")
    try:
        found = read_map(path)
    except BdrpError:
        raise _TryAgainError("the reply broke off") from None
    if not found.nodes_inside(boundary):
        raise BdrpError("the reply has no roads")
