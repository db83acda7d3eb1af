#!/usr/bin/env bash
# Make .venv in the checkout and install bdrp_sumo in it. With --test, add what the tests need.
# With --without-sumo, leave SUMO out: for a SUMO of your own, or for the CTM alone.
# On Debian and Ubuntu it first installs the system packages that are missing. It is safe to run again.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

python=${PYTHON:-python3}
target=.
# SUMO's wheels need the first six even without a screen. The rest are for sumo-gui.
packages=(libgl1 libx11-6 libxext6 libxrender1 libatomic1 libexpat1 libgl1-mesa-dri libglx-mesa0 fonts-dejavu-core)

case "$*" in
    "") ;;
    --test)
        target='.[test]'
        packages+=(xvfb xauth)
        # Ubuntu has Chromium only as a snap. Without a browser, its test is skipped.
        if ! command -v chromium >/dev/null && grep -qsx ID=debian /etc/os-release; then packages+=(chromium); fi
        ;;
    --without-sumo) packages=() ;;
    *) echo "usage: tools/setup.sh [--test | --without-sumo]" >&2; exit 2 ;;
esac

if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "bdrp_sumo needs Python 3.11 or newer. Name one in the variable PYTHON." >&2
    exit 1
fi
"$python" -c 'import ensurepip' 2>/dev/null || packages+=(python3-venv)

if command -v apt-get >/dev/null; then
    missing=()
    for package in "${packages[@]}"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
    done
    if ((${#missing[@]})); then
        echo "Installing system packages: ${missing[*]}"
        apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
        ((EUID == 0)) || apt=(sudo "${apt[@]}")
        "${apt[@]}" update || true # One broken source need not stop the others.
        "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null ||
            echo "Could not install them. If SUMO cannot start without them, runs fall back to the CTM." >&2
    fi
fi

[[ -x .venv/bin/pip ]] || "$python" -m venv .venv
echo "Installing bdrp_sumo into .venv"
if [[ $* == --without-sumo ]]; then
    PIP_QUIET=1 .venv/bin/python tools/without_sumo.py --editable
elif ! .venv/bin/python -m pip install --quiet --disable-pip-version-check --editable "$target"; then
    echo "If pip found no eclipse-sumo or libsumo for this machine, run: tools/setup.sh --without-sumo" >&2
    exit 1
fi
