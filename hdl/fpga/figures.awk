# Prints a system's size and speed, from Yosys's cell counts, sic1_bench's counters and nextpnr's log.

function from_binary(digits,    i, value) {
    for (i = 1; i <= length(digits); i++) value = 2 * value + substr(digits, i, 1)
    return value
}

$1 == "SB_LUT4"           { luts = $2 }
$1 ~ /^SB_DFF/            { flip_flops += $2 }
$1 ~ /^SB_RAM40_4K/       { rams += $2 }
$1 == "SB_SPRAM256KA"     { sprams = $2 }
/Max frequency for clock/ { sub(/.*': */, ""); mhz = $1 }

# A counter's last value is the attribute before its wire.
$2 == "\\init"            { sub(/.*'/, ""); counted = from_binary($0) }
$NF == "\\clocks"         { clocks = counted }
$NF == "\\instructions"   { instructions = counted }

END {
    printf "%d LUT4, %d flip-flops, %d block RAM, ", luts, flip_flops, rams
    if (sprams) printf "%d SPRAM, ", sprams
    printf "%.1f MHz", mhz
    if (machine == "subleq16") {
        printf "; %.1f million instructions a second at %s MHz", board_mhz / 6, board_mhz
    } else if (instructions) {
        printf ", %.1f million instructions a second\n", mhz * instructions / clocks
        printf "%.2f clocks an instruction, over %d instructions in simulation", clocks / instructions, instructions
    }
    printf "\n"
}
