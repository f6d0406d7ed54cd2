#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]
# Fuzzes each target for that long, as many at a time as there are cores. The corpus, the logs and
# any finds stay in build-fuzz.
set -euo pipefail
cd "$(dirname "$0")/../build-fuzz"
export seconds=${1:-300}
shift || true

fuzz_one() {
  mkdir -p "corpus/$1" finds
  if LINETAP_FUZZ_TARGET=$1 LINETAP_FUZZ_SEEDS=corpus/$1 bin/fuzzer "corpus/$1" \
    -max_total_time="$seconds" -max_len=1200 -timeout=20 -rss_limit_mb=1024 \
    -artifact_prefix="finds/$1-" 2>"$1.log"; then
    echo "$1: $(tail -n 1 "$1.log")"
  else
    echo "$1: FAILED; see build-fuzz/$1.log"
    return 1
  fi
}
export -f fuzz_one

# ASan's usual quarantine would count towards the limit on memory.
export ASAN_OPTIONS=quarantine_size_mb=64
if (($#)); then printf '%s\n' "$@"; else bin/fuzzer; fi |
  xargs -n 1 -P "$(nproc)" bash -c 'fuzz_one "$0"'
