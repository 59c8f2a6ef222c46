#include "devices/program_space.hpp"
#include "tests/support/random_machine.hpp"
#include "tests/support/random_map.hpp"

#include <fmt/core.h>

namespace minuend::test {

std::string random_xusto_source(Choices& choices) {
    // Mixes of cells. The later ones run for long and rewrite themselves often.
    constexpr std::string_view alphabets[] = {
        "0123456789abcdef+-*/%&|rLR~!G=<^>vxyB_TKQSPD Hnlis[]{}'WmgE`#@\"?z",
        "0112233459f+-*&|rLR~!G=<^>vTKSSPDD    [}g",
        "001122334DDSSmmmgg+-1>v<^TK  \"\"{",
        "11223DDS+*/%xy`_B#@!TK  Q]E",
        "0001123ggg[mn P",
    };
    const std::string_view alphabet = choices.pick(alphabets);
    std::string text;
    if (choices.one_in(2)) {
        const std::uint64_t warp = choices.below(25);
        text = fmt::format("\\wx:{:x}/wy:{:x}/\n", (warp % 5 - 2) & 0xFF, (warp / 5 - 2) & 0xFF);
    }
    const std::uint64_t width = 1 + choices.below(24);
    for (std::uint64_t rows = 1 + choices.below(6); rows > 0; --rows) {
        for (std::uint64_t x = 0; x < width; ++x) {
            text += choices.pick(alphabet);
        }
        text += '\n';
    }
    return text;
}

RandomMachine random_xusto(Choices& choices) {
    RandomMap map({.word_bits = 64, .address_bits = 20}, {.has_wait_states = false}, choices);
    const std::uint64_t space = map.find_room(ProgramSpace::cell_count).value_or(0);
    map.add({"program_space", space, ProgramSpace::cell_count});
    while (!map.add_anywhere({"line_console", 0, 3})) {
    }
    // Programs mostly name the cells near the origin.
    for (std::uint64_t n = choices.below(3); n > 0; --n) {
        const std::uint64_t side = choices.one_in(3) ? 4 : 2;
        const std::uint64_t x = choices.below(side);
        map.add({"clock", space + ProgramSpace::index_of(x, choices.below(side)), 4, "", true});
    }
    if (choices.one_in(3)) {
        map.add({"framebuffer", space + choices.below(600), 8, ", width: 4, height: 4", true});
    }
    // The clock for `n` comes after those over cells, and may lie on a RAM.
    std::optional<std::uint64_t> clock;
    while (!clock) {
        clock = map.find_room(6);
    }
    if (choices.one_in(3)) {
        map.add({"ram", *clock, 6});
    }
    map.add({"clock", *clock + choices.below(3), 4, "", true});

    constexpr unsigned stack_limits[] = {16, 257, 600, 9000, 9000, 9000};
    const unsigned stack_limit = choices.pick(stack_limits);
    const bool debug = choices.one_in(16);
    const std::string cpu = fmt::format("cpu: {{type: xusto, stack_limit: {}, debug: {}, verbose: {}}}\n",
                                        stack_limit, debug, choices.one_in(8));
    std::string source = random_xusto_source(choices);
    if (const std::size_t row = source.starts_with('\\') ? source.find('\n') + 1 : 0; choices.one_in(2)) {
        const std::uint64_t cell = choices.below(4);
        source.insert(row, fmt::format("{}{}g", cell / 2, cell % 2));
    }
    return {.yaml = "name: xusto\n" + cpu + map.yaml(),
            .program = {"random.xs2", {source.begin(), source.end()}},
            .instructions = 2000,
            .has_large_state = true};
}

} // namespace minuend::test
