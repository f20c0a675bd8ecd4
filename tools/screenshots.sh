#!/usr/bin/env bash
# Takes the manual's pictures, of sample data. Give the path of a meterbook-desktop to use that, and build none.
set -euo pipefail
program=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."

if [[ -z $program ]]; then
    installer/build.sh meterbook-desktop
    program=build/bin/meterbook-desktop
fi
take() {
    LC_ALL=C.UTF-8 QT_QPA_PLATFORM=offscreen "$program" --demo --timezone UTC --page "$1" --theme "$2" \
        --screenshot "docs/images/$3.png" "${@:4}"
}

for page in overview sessions explore billing; do
    take "$page" light "$page"
done
take overview dark overview-dark
take sessions light session --session cbe3ce4b # "Fix rounding in the cart's totals"

prompt=$(mktemp)
trap 'rm -f "$prompt"' EXIT
{
    echo "You answer questions for an online shop. The time is 2026-03-05 09:14:07."
    for rule in {1..60}; do
        echo "Rule $rule: check the order's status, quote the policy that applies, and offer a refund only where it allows one."
    done
} >"$prompt"
take estimate light estimate --prompt "$prompt"
