#!/usr/bin/env bash
# Checks the page's code with Prettier, ESLint and TypeScript's compiler, or mends its format.
# Debian's ESLint is too old to parse it, so all three come from npm, into the build folder.
# usage: run.sh FOLDER [--format]
set -euo pipefail
here=$(dirname "$(realpath "$0")")
assets=$(realpath "$here/../../../driver/web/assets")
mkdir -p "$1"
cd "$1"

cp "$here"/{package.json,package-lock.json,eslint.config.js,tsconfig.json} .
if ! cmp -s package-lock.json node_modules/installed-lock.json; then
  npm ci --silent --ignore-scripts --no-audit --no-fund
  cp package-lock.json node_modules/installed-lock.json
fi
PATH=$PWD/node_modules/.bin:$PATH

prettier=(prettier --log-level warn --print-width 100 --single-quote "$assets"/*.{js,ts})
if [ "${2:-}" = --format ]; then exec "${prettier[@]}" --write; fi
"${prettier[@]}" --check

# ESLint looks only below its configuration.
rm -rf assets
cp -r "$assets" assets
eslint assets
tsc
