#!/bin/sh
# Simulates the netlist that build.sh left in FOLDER, with Yosys's models of the iCE40's cells.
# usage: simulate.sh FOLDER
# It prints the name of a pseudo-terminal, which stands for the board's serial port. Enter presses the button.
# OPTIMISE replaces the compiler's -O1.
set -eu
refuse() { echo "$0: $*" >&2; exit 2; }
[ $# -eq 1 ] || { echo "usage: $0 FOLDER" >&2; exit 2; }
for tool in yosys verilator make; do
    command -v $tool >/dev/null || refuse "$tool is missing (Debian: yosys, verilator, make, g++)"
done
[ -f "$1/subleq16.json" ] || refuse "$1 has no subleq16.json; make it with build.sh --system subleq16"
clocks_per_bit=$(sed -n 's/^CLOCKS_PER_BIT=//p' "$1/subleq16.parameters")

# Verilator's makefiles cannot work in a folder whose path has a space.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
cp "$1/subleq16.json" "$(dirname "$0")/simulated_board.cpp" "$work"
(
    cd "$work"
    # With a wire for each bit, Verilator does not take a carry chain for a loop.
    yosys -q -p 'read_json subleq16.json; hierarchy -top subleq16_board; splitnets; opt_clean -purge
                 write_verilog -noattr netlist.v; write_file cells.v +/ice40/cells_sim.v'
    verilator --cc --exe --build -Wno-fatal -Wno-lint -Wno-style --no-timing -DNO_ICE40_DEFAULT_ASSIGNMENTS \
        --output-split 0 --top-module subleq16_board -CFLAGS -std=c++20 \
        -MAKEFLAGS "OPT_FAST=${OPTIMISE:--O1} OPT_GLOBAL=-O0" cells.v netlist.v simulated_board.cpp >log 2>&1 ||
        { cat log >&2; exit 2; }
)
cp "$work/obj_dir/Vsubleq16_board" "$1/simulated_board"
rm -rf "$work"
exec "$1/simulated_board" "$clocks_per_bit"
