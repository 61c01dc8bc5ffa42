#!/bin/sh
# Starts the compiler for ./dev. Only the tests' builds ask for -Werror, and since Ninja does not see
# it, they can share their objects with a user's build.
exec "$@" ${SOFTCARD_WERROR:+-Werror}
