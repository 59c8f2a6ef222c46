#!/bin/sh
# Builds the SIC-1 system for an iCE40 HX8K, and prints its size and speed.
# usage: build.sh PROGRAM FOLDER [NEXTPNR-OPTION...]      for a board, add --pcf FILE
# Any PROGRAM but a raw image is read by minuend, from PATH or else as $MINUEND names it.
set -eu
[ $# -ge 2 ] || { echo "usage: $0 PROGRAM FOLDER [NEXTPNR-OPTION...]" >&2; exit 2; }
for tool in yosys nextpnr-ice40 icepack; do
    command -v $tool >/dev/null ||
        { echo "$0: $tool is missing (Debian: yosys, nextpnr-ice40, fpga-icestorm)" >&2; exit 2; }
done
refuse() { echo "$0: $*" >&2; exit 2; }
here=$(dirname "$0") image=$1 out=$2 minuend=${MINUEND:-minuend}
shift 2
[ -f "$image" ] || refuse "cannot read $image"

# nextpnr refuses an option that is given twice, so each default gives way to the user's own.
device=--hx8k package="--package ct256" frequency="--freq 80" seed="--seed 1" quiet=--quiet
for option; do
    case ${option%%=*} in
    --hx8k) device= ;;
    --lp[0-9]* | --hx[0-9]* | --up[0-9]* | --u[0-9]*) device='' package= ;;
    --package) package= ;;
    --freq) frequency= ;;
    --seed | -r | --randomize-seed) seed= ;;
    -q | --quiet) quiet= ;;
    --json | --asc | -l | --log) refuse "leave out ${option%%=*}; that file is always in $out" ;;
    esac
done

mkdir -p "$out"
case $(printf %s "$image" | tr '[:upper:]' '[:lower:]') in
*.dec | *.hex | *.sic | *.sic1 | *.s | *.asm | *.gz | *.xz | *.zst | *.zstd | *.bz2)
    command -v "$minuend" >/dev/null || refuse "$image is not a raw image, and $minuend is not there to read it"
    "$minuend" run "$image" -m sic1 --headless --max-instructions 0 --dump "$out/loaded.img" --range 0:253 \
        </dev/null >"$out/minuend.log" 2>&1 || { cat "$out/minuend.log" >&2; exit 2; }
    image=$out/loaded.img
    ;;
*)
    if [ -z "$(LC_ALL=C tr -d '0-9,[:space:]-' <"$image" | od -An)" ] && grep -q '[0-9]' "$image"; then
        refuse "$image looks like decimal text; give it a name that ends in .dec"
    fi
    ;;
esac
bytes=$(wc -c <"$image")
[ "$bytes" -le 253 ] || refuse "$image has $bytes bytes, but a SIC-1 holds 253"

cp "$here/../subleq_core.v" "$here/sic1_system.v" "$out"
cat "$image" /dev/zero | od -An -v -tx1 -N256 >"$out/program.hex"
(cd "$out" && yosys -q -w fsm_encoding -l yosys.log -p '
    read_verilog -defer subleq_core.v sic1_system.v
    chparam -set PROGRAM "program.hex" sic1_system
    synth_ice40 -abc9 -top sic1_system -json sic1.json
    tee -q -o cells.txt stat')
# shellcheck disable=SC2086 # each default is no word, one or two
nextpnr-ice40 $device $package $frequency $seed $quiet --log "$out/nextpnr.log" \
    --json "$out/sic1.json" --asc "$out/sic1.asc" "$@"
icepack "$out/sic1.asc" "$out/sic1.bin"

awk '$1 == "SB_LUT4" { luts = $2 }
     $1 ~ /^SB_DFF/ { flip_flops += $2 }
     $1 == "SB_RAM40_4K" { rams = $2 }
     /Max frequency for clock/ { mhz = $7 }
     END { printf "%d LUT4, %d flip-flops, %d block RAM, %.1f MHz, %.1f million instructions a second\n",
                  luts, flip_flops, rams, mhz, mhz / 6 }' "$out/cells.txt" "$out/nextpnr.log"
echo "bitstream: $out/sic1.bin"
