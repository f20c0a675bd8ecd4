#!/usr/bin/env bash
# Puts Debian's promtool in the user's cache, where the tests find it. Installing its package would start a server.
set -euo pipefail

folder="${XDG_CACHE_HOME:-$HOME/.cache}/meterbook"
if command -v promtool >/dev/null || [[ -x $folder/promtool ]] || ! command -v apt-get >/dev/null; then
    exit 0
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# With package lists of its own, since the machine's may be empty, and updating those needs root.
mkdir -p "$work/lists/partial"
apt=(apt-get -qq -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update || echo "Some package lists could not be updated. Trying with those at hand."
(cd "$work" && "${apt[@]}" download prometheus && dpkg-deb --extract prometheus_*.deb .)
install -D "$work/usr/bin/promtool" "$folder/promtool"
