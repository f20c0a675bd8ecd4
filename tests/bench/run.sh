#!/usr/bin/env bash
# Builds Meterbook and measures it beside its peers. Arguments go to bench.py: try --help.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

"$root/installer/build.sh" meterbook meterbook-desktop
"$root/installer/install.sh" bench
command -v npm >/dev/null || "$root/installer/install.sh" sdk
exec python3 -B "$root/tests/bench/bench.py" "$@"
