#!/bin/sh
# Usage: make-peers.sh FOLDER PYTHON
# The benchmark's peers get an environment of their own, since NGSolve brings libraries that clash with conda's.
set -eu

rm -rf "$1"
"$2" -m venv "$1"
"$1/bin/python" -m pip install --quiet --disable-pip-version-check --constraint constraints.txt ngsolve numpy scipy
for tool in micromamba mamba conda; do
    if command -v "$tool" >/dev/null; then
        exec "$tool" create --quiet --yes --prefix "$PWD/$1/calculix" --override-channels --channel conda-forge calculix=2.23
    fi
done
echo "There is no micromamba, mamba or conda on the path, so the benchmark goes without CalculiX."
