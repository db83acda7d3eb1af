"""Where compiled code and built scenarios are kept between runs."""

import os
import tempfile
from getpass import getuser
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(name: str) -> Path:
    """A writable folder under BDRP_CACHE or the user's cache, or under the temporary folder if that is read-only."""
    folder = Path(os.environ.get("BDRP_CACHE") or user_cache_path("bdrp_sumo")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return folder
    except OSError:
        pass
    private = Path(tempfile.gettempdir()) / f"bdrp_sumo-{getuser()}"
    private.mkdir(mode=0o700, exist_ok=True)
    # Compiled code is loaded from here, so a folder that somebody else made or can write to will not do.
    if os.name == "posix" and (private.lstat().st_uid != os.getuid() or private.lstat().st_mode & 0o077):
        private = Path(tempfile.mkdtemp(prefix="bdrp_sumo-"))
    (private / name).mkdir(parents=True, exist_ok=True)
    return private / name
