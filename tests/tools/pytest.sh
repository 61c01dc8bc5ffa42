#!/usr/bin/env bash
# Runs the system's pytest with the plugin of this source tree, and the program of a build.
# usage: pytest.sh BUILD_FOLDER [ARGUMENT...]
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
build=$(realpath "$1")

export PATH=$build:$PATH PYTHONPATH=$source/packaging/python PYTHONDONTWRITEBYTECODE=1
# An installed softcard would bring the plugin a second time.
export PYTEST_DISABLE_PLUGIN_AUTOLOAD=1
exec /usr/bin/python3 -m pytest -p softcard.pytest_plugin -p no:cacheprovider --quiet "${@:2}"
