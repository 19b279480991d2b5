#!/bin/sh
# Usage: system-packages.sh drawing|wheel|browser
# conda-forge's build needs only the packages for drawing, and the wheel a compiler and more.
# As root on Debian or Ubuntu, install the system packages that are missing. Otherwise print the command that does.
set -eu

find_python="$(dirname "$0")/find-python.sh"
compiler="gcc libc6-dev"                                                # forms compile at run time
meshing="libglu1-mesa libgomp1 libxcursor1 libxft2 libxinerama1"        # gmsh links to these
drawing="libegl1 libgl1 libgl1-mesa-dri"                                # pictures with no screen

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    [ "$1" != wheel ] || command -v cc >/dev/null || command -v gcc >/dev/null || {
        echo "axifem needs a C compiler and some libraries: see 'System packages' in docs/install.md." >&2
        exit 1
    }
    exit 0
fi

missing() {
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || printf ' %s' "$package"
    done
}

# shellcheck disable=SC1091
system=$(. /etc/os-release && echo "$ID-${VERSION_ID:-unstable}")
python_parts() {
    if python=$(sh "$find_python" 2>/dev/null); then
        # Debian's own Python comes without venv and headers.
        "$python" -c '
import sys
if sys.base_prefix == "/usr":
    print("python3.{0}-venv python3.{0}-dev".format(sys.version_info.minor))'
    else
        case "${PYTHON:+named}$system" in
            named* | debian-9 | debian-1[012] | ubuntu-1* | ubuntu-2[0-3]*) sh "$find_python" ;; # apt has none
            *) echo python3 python3-venv python3-dev ;;
        esac
    fi
}

needed=
optional=
case $1 in
    drawing) optional=$drawing ;;
    wheel)
        parts=$(python_parts)
        # shellcheck disable=SC2086
        needed=$(missing $compiler $parts)
        optional="$meshing $drawing"
        ;;
    browser) command -v chromium >/dev/null || case $system in debian-*) optional=chromium ;; esac ;; # a snap on Ubuntu
esac
# shellcheck disable=SC2086
wanted=$needed$(missing $optional)
[ -n "$wanted" ] || exit 0

if [ "$(id -u)" -eq 0 ]; then
    echo "Installing system packages:$wanted"
    apt-get update -qq || echo "Some package lists could not be updated; going on with the others." >&2
    # shellcheck disable=SC2086
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $wanted >/dev/null
else
    printf 'Some system packages are missing. Install them with:\n\n    %s\n\n' \
        "sudo sh -c 'apt-get update && apt-get install -y$wanted'" >&2
    [ -z "$needed" ] || exit 1
    echo "Going on without them; pictures, .geo files or the browser test may not work." >&2
fi
