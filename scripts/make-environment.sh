#!/bin/sh
# Usage: make-environment.sh FOLDER [wheel]
# Make FOLDER anew: with conda-forge's DOLFINx if there is a tool for that, and otherwise as a venv for the wheel.
set -eu

scripts=$(dirname "$0")
folder=$1
case $folder in /*) ;; *) folder=$PWD/$folder ;; esac

tool=
if [ "${2:-}" != wheel ]; then
    for name in micromamba mamba conda; do
        if command -v "$name" >/dev/null; then tool=$name && break; fi
    done
    [ -n "$tool" ] || echo "There is no micromamba, mamba or conda on the path, so DOLFINx comes from a third party's wheel."
fi

if [ -z "$tool" ]; then
    sh "$scripts/system-packages.sh" wheel
    python=$(sh "$scripts/find-python.sh")
    echo "Making $1 with $python"
    rm -rf "$folder"
    exec "$python" -m venv "$folder"
fi

sh "$scripts/system-packages.sh" drawing
echo "Making $1 with $tool, from conda-forge; the first time, this takes a few minutes"
rm -rf "$folder"
log=$(mktemp)
trap 'rm -f "$log"' EXIT
CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true PIP_NO_CACHE_DIR=1 \
    "$tool" env create --file "$scripts/../environment.yml" --prefix "$folder" >"$log" 2>&1 || {
    tail -n 40 "$log" >&2
    echo "$tool could not make the environment. Mend the cause above, or take the wheel: make BUILD=wheel ..." >&2
    exit 1
}

# conda's environments have no activate script of their own.
quoted=$(printf '%s' "$folder/bin" | sed "s/'/'\\\\''/g")
cat >"$folder/bin/activate" <<END
_AXIFEM_PATH=\${_AXIFEM_PATH:-\$PATH}
export PATH='$quoted':"\$_AXIFEM_PATH"
deactivate() { PATH=\$_AXIFEM_PATH; unset _AXIFEM_PATH; unset -f deactivate; hash -r 2>/dev/null; }
hash -r 2>/dev/null
END
