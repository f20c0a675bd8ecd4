#!/usr/bin/env bash
# Builds everything and runs every test. Its arguments go to ctest.
set -euo pipefail
cd "$(dirname "$0")"

installer/install.sh build test
installer/build.sh
ctest --preset release --parallel "$(nproc)" --no-tests=error "$@"
