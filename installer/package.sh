#!/usr/bin/env bash
# Builds the Debian package into build/, and prints its path.
set -euo pipefail
cd "$(dirname "$0")/.."

installer/install.sh package
installer/build.sh meterbook meterbook-desktop manuals
rm -f build/meterbook_*.deb
(cd build && umask 022 && cpack >&2)
realpath build/meterbook_*.deb
