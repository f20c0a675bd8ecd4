#!/usr/bin/env bash
# Puts Debian's promtool in the user's cache, where the tests find it. Installing its package would start a server.
set -euo pipefail

folder="${XDG_CACHE_HOME:-$HOME/.cache}/meterbook"
if command -v promtool >/dev/null || [[ -x $folder/promtool ]] || ! command -v apt-get >/dev/null; then
    exit 0
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$work" && apt-get download -qq prometheus && dpkg-deb --extract prometheus_*.deb .)
install -D "$work/usr/bin/promtool" "$folder/promtool"
