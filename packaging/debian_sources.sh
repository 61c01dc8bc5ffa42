# shellcheck shell=bash
# For the builds that cannot use Debian's binaries. Source it, with $work naming a folder.

# A mirror may list a version that it does not have, so the next newest will do.
download_source() {
  local version options=(-qq -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts=/dev/null
    -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD" -o APT::Sandbox::User=root)
  mkdir -p lists/partial
  # shellcheck disable=SC2016
  apt-get indextargets --format 'deb-src $(REPO_URI) $(CODENAME) main' 'Origin: Debian' | sort -u >sources.list
  apt-get "${options[@]}" update
  for version in $(apt-cache "${options[@]}" showsrc --only-source "$1" | sed -n 's/^Version: //p' | sort -urV); do
    echo "Fetching the source of $1 $version" >&2
    if apt-get "${options[@]}" source --download-only "$1=$version" >/dev/null; then return; fi
  done
  echo "Found no source of $1. This needs Debian's own package sources." >&2
  return 1
}

# Unpacks Debian's source packages as $work/sources/NAME. The system's apt stays as it is.
fetch_sources() {
  local name folder=${work:?}/sources
  mkdir -p "$folder/apt"
  for name in "$@"; do
    [ ! -d "$folder/$name" ] || continue
    rm -rf "$folder/$name.new" "$folder/apt/$name"_*
    (cd "$folder/apt" && download_source "$name")
    dpkg-source -q --no-check --extract "$folder/apt/$name"_*.dsc "$folder/$name.new" >/dev/null
    mv "$folder/$name.new" "$folder/$name"
  done
}

# Runs a command once, and shows its output only if it fails.
# usage: step LOG COMMAND...
step() {
  local log=$1.log
  [ ! -e "$1.done" ] || return 0
  echo "Building ${1#"${work:?}"/}" >&2
  mkdir -p "$(dirname "$1")"
  (
    trap '[ $? -eq 0 ] || tail -n 40 "$log" >&3' EXIT
    "${@:2}"
  ) 3>&2 >"$log" 2>&1
  touch "$1.done"
}

# usage: install_with_cmake NAME PREFIX [OPTION...]
install_with_cmake() {
  cmake -G Ninja -S "${work:?}/sources/$1" -B "$2/build/$1" -DCMAKE_INSTALL_PREFIX="$2" -DCMAKE_INSTALL_LIBDIR=lib \
    -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
    -DCMAKE_POLICY_VERSION_MINIMUM=3.5 -DFMT_TEST=OFF -DFMT_DOC=OFF -DYAML_CPP_BUILD_TOOLS=OFF \
    -DYAML_CPP_BUILD_TESTS=OFF -DBUILD_{BINARY,DOC,EXAMPLES,OSSFUZZ,REGRESS,TOOLS}=OFF -DCHECK_SSE2=OFF \
    -DENABLE_{BZIP2,COMMONCRYPTO,GNUTLS,LZMA,MBEDTLS,OPENSSL,ZSTD}=OFF "${@:3}"
  cmake --build "$2/build/$1" --parallel "$(nproc)" --target install
}
