#!/usr/bin/env bash
# usage: check_checker.sh MINUEND
set -euo pipefail
here=$(dirname "$(realpath "$0")") minuend=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# usage: expect STATUS TEXT ARGUMENT...
expect() {
    local status=0 output
    output=$("$here/check" "$minuend" "${@:3}" 2>&1) || status=$?
    [[ $status == "$1" && $output == *"$2"* ]] ||
        { printf 'wanted status %d and "%s", got %d and:\n%s\n' "$1" "$2" $status "$output" && exit 1; }
}

# usage: write_case NAME EXPECTATIONS [MORE ARGUMENTS]
write_case() {
    printf '{"name": "%s", "args": ["run", "p.xs2"%s], "files": {"p.xs2": {"text": "7[H"}}, "expect": {%s}}\n' \
        "$1" "${3:-}" "$2" >"$1.jsonl"
}

write_case right '"stdout": {"text": "7"}'
write_case wrong '"stdout": {"text": "8"}'
write_case misspelt '"stdot": {"text": "8"}'
write_case future '"stdout": {"text": "7"}' ', "--set", "cpu.no_such_key=1"'
: >empty.jsonl

expect 0 "1 passed, 0 failed" right.jsonl
expect 1 "FAIL wrong" wrong.jsonl
expect 1 "cannot check 'stdot'" misspelt.jsonl
expect 1 "FAIL future" future.jsonl
expect 1 "no cases" empty.jsonl
expect 1 "no cases" right.jsonl --only nothing
expect 1 "cannot run xusto" right.jsonl --engine jit

grep -F '"soup-rsubleq4-one-epoch"' "$here/soup.jsonl" >soup.jsonl
sed 's/1,4100,64,-0.053088/1,4101,64,-0.055041/' soup.jsonl >near.jsonl
sed 's/1,4100,64,-0.053088/1,4101,64,-0.053088/' soup.jsonl >skewed.jsonl
expect 1 "log.csv: at byte" near.jsonl
expect 0 "1 passed" near.jsonl --other-brotli
expect 1 "log.csv: at byte" skewed.jsonl --other-brotli

mkdir ours
cp right.jsonl ours
expect 0 "0 passed, 0 failed; 1 are in ours already; 1 need" right.jsonl future.jsonl --beyond ours
expect 1 "0 passed, 2 failed" wrong.jsonl --beyond ours
sed 's/"wrong"/"right"/' wrong.jsonl >changed.jsonl
expect 1 "FAIL right" changed.jsonl --beyond ours
