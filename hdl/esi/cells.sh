#!/bin/sh
# Prints the iCE40 cells that Yosys makes of each part of the computer, and of the whole.
set -eu
command -v yosys >/dev/null || { echo "$0: yosys is missing (Debian: yosys)" >&2; exit 2; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
here=$(dirname "$0")
cp "$here"/*.v "$here/../subleq_core.v" "$here/../common/uart_rx.v" "$here/../common/uart_tx.v" "$work"
cd "$work"

# Each instance in the top module is kept apart, and flattened within.
yosys -q -w fsm_encoding -p "
    read_verilog $(echo ./*.v)
    hierarchy -top esi_computer
    setattr -set keep_hierarchy 1 esi_computer/c:*
    synth_ice40 -top esi_computer -run :check
    tee -q -o cells.txt stat -top esi_computer" || exit 2

printf '%-14s %6s %6s %11s %10s\n' '' LUT4 Carry Flip-flops 'Block RAM'
# Versions of Yosys differ in whether a count stands before or after its cell's name.
awk '
    function finish() { if (part) printf "%-14s %6d %6d %11d %10d\n", part, luts, carries, flops, rams }
    /^===/ {
        finish()
        part = /design hierarchy/ ? "total" : match($0, /(esi|subleq)_[a-z]+/) ? substr($0, RSTART, RLENGTH) : $2
        luts = carries = flops = rams = 0
    }
    { count = $1 ~ /^[0-9]+$/ ? $1 : $2 }
    /SB_LUT4/ { luts = count }
    /SB_CARRY/ { carries = count }
    /SB_DFF/ { flops += count }
    /SB_RAM/ { rams += count }
    END { finish() }' cells.txt | sort
