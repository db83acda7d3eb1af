import os
import signal
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent))  # Any test can `import tiny`.
os.environ["BDRP_OVERPASS_URL"] = "off"  # No test downloads a map.
# A background job starts with Ctrl-C ignored, and the programs that tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def shared():
    """The folder of real scenarios and maps that BDRP_SHARED names."""
    folder = os.environ.get("BDRP_SHARED")
    if not folder or not Path(folder).is_dir():
        pytest.skip("BDRP_SHARED does not name a folder of real scenarios")
    return Path(folder)
