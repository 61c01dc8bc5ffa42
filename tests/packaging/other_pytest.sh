#!/usr/bin/env bash
# Tries the plugin under the pytest of this Python, which is a release that Debian lacks.
# usage: other_pytest.sh BUILD_FOLDER PYTHON
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
build=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python3 -m zipfile -e "$(python3 "$source/packaging/python/backend.py" "$work")" "$work/plugin"
PATH=$build:$PATH PYTHONPATH=$work/plugin PYTHONDONTWRITEBYTECODE=1 "$2" \
  -m pytest --quiet -p no:cacheprovider --basetemp "$work/temp" \
  "$source"/tests/packaging/python/test_{options,serve}.py
