#!/bin/sh
# Builds the SIC-1 system for an iCE40 HX8K, and prints its size and speed.
# usage: build.sh IMAGE FOLDER [NEXTPNR-OPTION...]      for a board, add --pcf FILE
set -eu
[ $# -ge 2 ] || { echo "usage: $0 IMAGE FOLDER [NEXTPNR-OPTION...]" >&2; exit 2; }
for tool in yosys nextpnr-ice40 icepack; do
    command -v $tool >/dev/null ||
        { echo "$0: $tool is missing (Debian: yosys, nextpnr-ice40, fpga-icestorm)" >&2; exit 2; }
done
here=$(dirname "$0") image=$1 out=$2
shift 2
bytes=$(wc -c <"$image")
[ "$bytes" -le 253 ] || { echo "$0: $image has $bytes bytes, but a SIC-1 holds 253" >&2; exit 2; }

mkdir -p "$out"
cp "$here/../subleq_core.v" "$here/sic1_system.v" "$out"
cat "$image" /dev/zero | od -An -v -tx1 -N256 >"$out/program.hex"
(cd "$out" && yosys -q -w fsm_encoding -l yosys.log -p '
    read_verilog -defer subleq_core.v sic1_system.v
    chparam -set PROGRAM "program.hex" sic1_system
    synth_ice40 -abc9 -top sic1_system -json sic1.json
    tee -q -o cells.txt stat')
nextpnr-ice40 --hx8k --package ct256 --freq 80 --seed 1 --quiet --log "$out/nextpnr.log" \
    --json "$out/sic1.json" --asc "$out/sic1.asc" "$@"
icepack "$out/sic1.asc" "$out/sic1.bin"

awk '$1 == "SB_LUT4" { luts = $2 }
     $1 ~ /^SB_DFF/ { flip_flops += $2 }
     $1 == "SB_RAM40_4K" { rams = $2 }
     /Max frequency for clock/ { mhz = $7 }
     END { printf "%d LUT4, %d flip-flops, %d block RAM, %.1f MHz, %.1f million instructions a second\n",
                  luts, flip_flops, rams, mhz, mhz / 6 }' "$out/cells.txt" "$out/nextpnr.log"
echo "bitstream: $out/sic1.bin"
