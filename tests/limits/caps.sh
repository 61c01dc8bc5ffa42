# shellcheck shell=bash
# What the transcripts of limits share.
export PYTHONPATH=$SOURCE/tests/limits:$SOURCE/tests/profiles/euicc:$SOURCE/tests/profiles/euicc/package
export PYTHONDONTWRITEBYTECODE=1

# Runs a command in so many MiB of address space, and for at most a minute.
capped() (
  ulimit -v $(($1 * 1024))
  timeout 60 "${@:2}"
)

# Runs the Python on standard input inside `softcard run`, which gets the arguments.
# The cap is high because each thread reserves address space that it never uses.
inside_run() {
  capped 1000 softcard run "$@" -- /usr/bin/python3 -c "$(cat)"
}
