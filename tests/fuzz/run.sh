#!/usr/bin/env bash
# Usage: run.sh [SECONDS [TARGET...]]. Fuzzes each target for that long, 600 by default, on every core.
set -euo pipefail
cd "$(dirname "$0")/../.."

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]})) || targets=(log table file values cards call)

installer/install.sh build fuzz
cmake --preset fuzz --log-level=WARNING
ninja -C build-fuzz meterbook-fuzz

fuzz() {
    local corpus=build-fuzz/corpus/$2
    mkdir -p "$corpus"
    local status=0
    METERBOOK_FUZZ_TARGET=$2 build-fuzz/bin/meterbook-fuzz -max_total_time="$1" -max_len=4096 -timeout=25 \
        -dict=tests/fuzz/words.dict -artifact_prefix="build-fuzz/$2-" "$corpus" tests/fuzz/seeds tests/cases \
        2>"build-fuzz/$2.log" || status=1
    echo "$2: $(tail -n 1 "build-fuzz/$2.log")"
    return $status
}
export -f fuzz
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$@"' fuzz "$seconds"
