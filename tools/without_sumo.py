"""Install bdrp_sumo into the Python that runs this, without the two wheels that hold SUMO itself.

They do not exist for every machine, and pip cannot leave a dependency out. Arguments, such as --editable, go to pip.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def requirements() -> list[str]:
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    return [each for each in listed if each.partition("==")[0] not in ("eclipse-sumo", "libsumo")]


if __name__ == "__main__":
    install = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check"]
    # The newest Numba has no wheel for Intel Macs either, and an older one has.
    status = subprocess.call([*install, "--prefer-binary", *requirements()])
    sys.exit(status or subprocess.call([*install, "--no-deps", *sys.argv[1:], str(ROOT)]))
