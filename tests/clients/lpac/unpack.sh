#!/usr/bin/env bash
# Unpacks Debian unstable's lpac into FOLDER. apt works there with lists of its own, so the
# system's packages and sources stay as they are.
# usage: unpack.sh FOLDER
set -euo pipefail
folder=$(realpath -m "$1")
[ ! -x "$folder/usr/bin/lpac" ] || exit 0

release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
# shellcheck disable=SC2016
mirror=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
  awk -v release="$release" '$1 ~ "^(" release "|stable|sid|unstable)$" && !found++ {print $2}')
[ -n "$mirror" ] || { echo "apt's sources name no Debian mirror to take lpac from." >&2; exit 1; }

work=$folder.apt
rm -rf "$work"
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"/{lists/partial,cache,parts}
keyring=/usr/share/keyrings/debian-archive-keyring.gpg
echo "deb [signed-by=$keyring] $mirror sid main" >"$work/sources.list"

# Unstable's index expires after a week, which a mirror may lag. Its signature is still verified.
options=(
  -qq
  -o "Dir::Etc::SourceList=$work/sources.list"
  -o "Dir::Etc::SourceParts=$work/parts"
  -o "Dir::State::Lists=$work/lists"
  -o "Dir::State::Status=/dev/null"
  -o "Dir::Cache=$work/cache"
  -o "APT::Sandbox::User=$(id -un)"
  -o Acquire::Languages=none
  -o Acquire::Check-Valid-Until=false
)

# The system's hooks for an update would work on the system's own files.
printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success >"$work/no-hooks.conf"

echo "Unpacking lpac into $1" >&2
cd "$work"
apt-get "${options[@]}" -c no-hooks.conf --error-on=any update
apt-get "${options[@]}" download lpac
dpkg-deb --extract lpac_*.deb unpacked
rm -rf "$folder"
mv unpacked "$folder"
