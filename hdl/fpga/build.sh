#!/bin/sh
# Builds a system for an iCE40, and prints its size and speed.
# usage: build.sh PROGRAM FOLDER [--system sic1|sic1-pipeline|subleq16] [--baud N] [NEXTPNR-OPTION...]
# For a board of your own, add its part, --package, --pcf and --freq.
# PROGRAM is read by minuend, from PATH or else as $MINUEND names it; a raw image can do without.
set -eu
refuse() { echo "$0: $*" >&2; exit 2; }
[ $# -ge 2 ] || { sed -n 's/^# \(usage:\)/\1/p' "$0" >&2; exit 2; }
for tool in yosys nextpnr-ice40 icepack; do
    command -v $tool >/dev/null || refuse "$tool is missing (Debian: yosys, nextpnr-ice40, fpga-icestorm)"
done
here=$(dirname "$0") program=$1 out=$2 minuend=${MINUEND:-minuend}
shift 2

# ---- Options. Those that are not handled here stay in "$@", for nextpnr.

system=sic1 baud='' part='' package='' mhz='' pins='' seed="--seed 1" quiet=--quiet
left=$#
while [ "$left" -gt 0 ]; do
    option=$1 name=${1%%=*} value=${1#*=}
    shift
    left=$((left - 1))
    case $option in
    --system | --baud | --package | --freq | --pcf)
        [ "$left" -gt 0 ] || refuse "$option needs a value"
        value=$1
        shift
        left=$((left - 1))
        ;;
    esac
    case $name in
    --system) system=$value ;;
    --baud) baud=$value ;;
    --package) package=$value ;;
    --freq) mhz=$value ;;
    --pcf) pins=$value ;;
    --lp[0-9]* | --hx[0-9]* | --up[0-9]* | --u[0-9]*) part=${name#--} ;;
    --json | --asc | -l | --log) refuse "leave out $name; that file is always in $out" ;;
    *) set -- "$@" "$option" ;;
    esac
    # nextpnr refuses an option that is given twice.
    case $name in
    --seed | -r | --randomize-seed) seed= ;;
    -q | --quiet) quiet= ;;
    esac
done

case $system in
sic1 | sic1-pipeline)
    [ -z "$baud" ] || refuse "--baud is for --system subleq16; $system has no serial line"
    machine=sic1 capacity=253 part=${part:-hx8k} mhz=${mhz:-80}
    [ "$part" != hx8k ] || package=${package:-ct256}
    ;;
subleq16)
    machine=subleq16 capacity=131070 part=${part:-up5k} mhz=${mhz:-12} baud=${baud:-115200}
    [ "$part" != up5k ] || package=${package:-sg48}
    [ "$part $package" != "up5k sg48" ] || pins=${pins:-$here/subleq16/icebreaker.pcf}
    ;;
*) refuse "there is no system '$system'; choose sic1, sic1-pipeline or subleq16" ;;
esac
[ -z "$pins" ] || [ -f "$pins" ] || refuse "cannot read $pins"

# ---- The program

# Leaves the program's bytes in $out/loaded.img.
load_program() {
    case $(printf %s "$program" | tr '[:upper:]' '[:lower:]') in
    *.dec | *.hex | *.sic | *.sic1 | *.s | *.asm | *.gz | *.xz | *.zst | *.zstd | *.bz2) is_raw=false ;;
    *) is_raw=true ;;
    esac
    if $is_raw && [ -f "$program" ] && grep -q '[0-9]' "$program" &&
        [ -z "$(LC_ALL=C tr -d '0-9,[:space:]-' <"$program" | od -An)" ]; then
        refuse "$program looks like decimal text; give it a name that ends in .dec"
    fi
    if command -v "$minuend" >/dev/null; then
        "$minuend" run "$program" -m "$machine" --headless --input /dev/null --max-instructions 0 \
            --dump "$out/loaded.img" --range "0:$capacity" >"$out/minuend.log" 2>&1 ||
            { cat "$out/minuend.log" >&2; exit 2; }
        return
    fi
    [ -f "$program" ] || refuse "cannot read $program"
    $is_raw || refuse "$program is not a raw image, and $minuend is not there to read it"
    bytes=$(wc -c <"$program")
    [ "$bytes" -le "$capacity" ] || refuse "$program has $bytes bytes, but $machine holds $capacity"
    cat "$program" >"$out/loaded.img"
}

# ---- The systems. Each is synthesised to $out/$system.json, with its figures in cells.txt.

# build_sic1 TOP SOURCE...
build_sic1() {
    top=$1
    shift
    cp "$@" "$here/sic1_bench.v" "$out"
    sources=$(basename -a "$@" | tr '\n' ' ')
    cat "$out/loaded.img" /dev/zero | od -An -v -tx1 -N256 >"$out/program.hex"
    (cd "$out" && yosys -q -w fsm_encoding -l yosys.log -p "
        read_verilog -defer $sources
        chparam -set PROGRAM \"program.hex\" $top
        synth_ice40 -abc9 -top $top -json $system.json
        tee -q -o cells.txt stat

        design -reset
        read_verilog -defer -DSYSTEM=$top $sources sic1_bench.v
        hierarchy -top sic1_bench; proc; flatten; setattr -set keep 1 w:clocks w:instructions; prep
        sim -q -clock i_clk -n 10000 -zinit -w
        tee -q -a cells.txt dump w:clocks w:instructions")
}

build_subleq16() {
    # The UltraPlus parts keep the whole memory in SPRAM. The others spare what block RAM they can.
    case $part in
    up5k) blocks=30 ram_words=65535 ;;
    up3k) blocks=20 ram_words=65535 ;;
    hx8k | lp8k) blocks=32 ram_words=4096 ;;
    hx4k | lp4k | u4k | u2k) blocks=20 ram_words=4096 ;;
    hx1k | lp1k | u1k) blocks=16 ram_words=2048 ;;
    *) refuse "subleq16 does not fit the part $part" ;;
    esac
    # A block holds 256 words. The input queue takes one, and Yosys may round the ROM's up to an even number.
    rom_words=$(((blocks - 2) * 256)) spram=
    if [ "$ram_words" = 65535 ]; then spram=-spram; else rom_words=$((rom_words - ram_words)); fi

    clocks_per_bit=$(LC_ALL=C awk -v mhz="$mhz" -v baud="$baud" 'BEGIN {
        exact = baud + 0 > 0 ? mhz * 1e6 / baud : 0
        whole = int(exact + 0.5)
        if (whole >= 4 && whole >= 0.98 * exact && whole <= 1.02 * exact) print whole }')
    [ -n "$clocks_per_bit" ] ||
        refuse "a clock of $mhz MHz cannot make $baud baud to within 2%, at 4 or more clocks a bit"

    # The loader clears what the image leaves out, so the zeros at its end are dropped.
    od -An -v -tx2 -w2 --endian=little "$out/loaded.img" |
        awk '$1 == "0000" { zeros++; next } { for (; zeros; zeros--) print "0000"; print $1 }' >"$out/program.hex"
    words=$(wc -l <"$out/program.hex")
    [ "$words" -le "$ram_words" ] || refuse "$program has $words words, but the RAM of the $part holds $ram_words"
    if [ "$words" -gt "$rom_words" ]; then
        echo "$0: $program has $words words, but the bitstream has room for $rom_words." \
            "The board will wait for it; use send.py." >&2
        words=0
    fi

    printf '%s\n' "PROGRAM_WORDS=$words" "RAM_WORDS=$ram_words" "CLOCKS_PER_BIT=$clocks_per_bit" \
        >"$out/subleq16.parameters"
    settings=$(sed 's/^/-set /; s/=/ /' "$out/subleq16.parameters" | tr '\n' ' ')
    set -- "$here"/subleq16/*.v "$here/../subleq_core.v" "$here/../common/uart_rx.v" "$here/../common/uart_tx.v"
    cp "$@" "$out"
    (cd "$out" && yosys -q -w fsm_encoding -l yosys.log -p "
        read_verilog -defer $(basename -a "$@" | tr '\n' ' ')
        chparam -set PROGRAM \"program.hex\" $settings subleq16_board
        synth_ice40 $spram -top subleq16_board -json $system.json
        tee -q -o cells.txt stat")
}

mkdir -p "$out"
load_program
# A build that fails from here on must not leave the last one's bitstream to be taken for its own.
rm -f "$out/$system.bin"
case $system in
sic1) build_sic1 sic1_system "$here/../subleq_core.v" "$here/sic1_system.v" ;;
sic1-pipeline) build_sic1 sic1_pipeline_system "$here/../sic1/sic1_pipeline.v" "$here/../sic1/sic1_pipeline_system.v" ;;
subleq16) build_subleq16 ;;
esac

# ---- The bitstream, and its figures

# shellcheck disable=SC2086 # each default is no word, one or two
nextpnr-ice40 "--$part" ${package:+--package "$package"} --freq "$mhz" $seed $quiet ${pins:+--pcf "$pins"} \
    --log "$out/nextpnr.log" --json "$out/$system.json" --asc "$out/$system.asc" "$@"
icepack "$out/$system.asc" "$out/$system.bin"

LC_ALL=C awk -v machine="$machine" -v board_mhz="$mhz" -f "$here/figures.awk" "$out/cells.txt" "$out/nextpnr.log"
echo "bitstream: $out/$system.bin"
