#!/usr/bin/env bash
# The processor time of a clean `./dev build`, at HEAD and at an earlier commit.
# usage: build_time.sh COMMIT
set -euo pipefail
repository=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

seconds_at() {
  mkdir "$work/tree"
  git -C "$repository" archive "$1" | tar -x -C "$work/tree"
  /usr/bin/time -f '%U %S' -o "$work/time" "$work/tree/dev" build >/dev/null
  rm -r "$work/tree"
  awk '{print $1 + $2}' "$work/time"
}

before=$(seconds_at "$1")
now=$(seconds_at HEAD)
awk -v commit="$1" -v before="$before" -v now="$now" 'BEGIN {
  printf "A clean build: %.0f s of processor time, %.2f of the %.0f s at %s\n", now, now / before, before, commit }'
