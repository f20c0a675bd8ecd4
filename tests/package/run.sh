#!/usr/bin/env bash
# Tries the package, or with "clone" the README's two commands, in a clean Debian 12 root. It needs root and the network.
#
#   run.sh package|clone FOLDER
set -euo pipefail
source=$(cd "$(dirname "$0")/../.." && pwd)
root=$(realpath -m "${2:?Name a folder for the clean root.}")

"$source/installer/install.sh" root
[[ -d $root ]] || debootstrap --variant=minbase bookworm "$root"
printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d" # No package starts its server.
chmod +x "$root/usr/sbin/policy-rc.d"

# The mounts end with the command.
inside() {
    # shellcheck disable=SC2016
    unshare --mount bash -ec 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"
        exec chroot "$0" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
            bash -euo pipefail -c "$1"' "$root" "$1"
}

try_package() {
    local package
    package=$("$source/installer/package.sh")
    lintian --fail-on error "$package"
    cp "$package" "$root/tmp/meterbook.deb"
    python3 -B "$source/tests/bench/make_logs.py" "$root/tmp/logs" --claude-mb 5 --codex-mb 2 --api-requests 5000

    inside 'apt-get update -qq && apt-get install -y -qq --no-install-recommends /tmp/meterbook.deb >/dev/null
        cd /tmp && tar -czf api.tar.gz -C logs api && meterbook import logs/.claude logs/.codex api.tar.gz
        meterbook usage --all --json >usage.json
        meterbook invoice --month 2026-06 --output june.pdf && grep -q %PDF june.pdf'
    python3 - "$root/tmp" <<'CHECK'
import json, sys
from decimal import Decimal
wanted = json.load(open(sys.argv[1] + "/logs/truth.json"))["all"]
found = json.load(open(sys.argv[1] + "/usage.json"))["totals"]
assert wanted and all(Decimal(str(found[key])) == Decimal(str(wanted[key])) for key in wanted), (found, wanted)
print("The totals are right:", found["requests"], "requests,", found["cost_usd"], "dollars.")
CHECK

    inside 'apt-get install -y -qq --no-install-recommends xvfb xauth >/dev/null
        xvfb-run -a -s "-screen 0 1440x900x24" meterbook-desktop --screenshot /tmp/dashboard.png
        apt-get purge -y -qq meterbook >/dev/null
        test -s /root/.local/share/meterbook/book.sqlite'
    echo "The dashboard is in $root/tmp/dashboard.png, and the book has outlived the package."
}

try_clone() {
    rm -rf "$root/srv/meterbook.git" "$root/root/meterbook"
    git clone --quiet --bare --no-hardlinks "$source" "$root/srv/meterbook.git"
    inside 'apt-get update -qq && apt-get install -y -qq --no-install-recommends git >/dev/null
        git clone --quiet file:///srv/meterbook.git /root/meterbook && cd /root/meterbook
        ./run.sh && ./test.sh'
}

"try_$1"
