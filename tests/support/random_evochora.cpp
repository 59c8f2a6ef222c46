#include "machines/evochora/language/assembler.hpp"
#include "machines/evochora/language/isa.hpp"
#include "tests/support/random_machine.hpp"
#include "tests/support/random_map.hpp"

#include <fmt/format.h>

namespace minuend::test {

namespace {

constexpr unsigned random_instructions = 12;

std::string random_vector(Choices& choices, unsigned axes) {
    evochora::Vector components(axes);
    for (std::uint64_t count = 1 + choices.below(2); count > 0; --count) {
        const std::uint64_t axis = choices.below(axes);
        components[axis] = static_cast<std::int32_t>(choices.below(5)) - 2;
    }
    return evochora::to_text(components);
}

/// Gives each key, half of the time, one of its values.
std::string random_keys(Choices& choices, const std::vector<std::vector<std::string_view>>& keys) {
    std::string text;
    for (const std::vector<std::string_view>& key : keys) {
        if (choices.one_in(2)) {
            text += fmt::format(", {}: {}", key[0], key[1 + choices.below(key.size() - 1)]);
        }
    }
    return text;
}

} // namespace

std::string random_evochora_source(Choices& choices, unsigned axes) {
    using evochora::Op;
    using evochora::operator""_op;
    constexpr Op favourites[] = {"POKI"_op, "PEKI"_op, "POKE"_op, "PEEK"_op, "SETV"_op, "FORK"_op, "PUSH"_op};
    std::string source = "SETV %DR0 " + random_vector(choices, axes) + "\nSETI %DR1 DATA:900\n";
    source += "SETV %DR2 " + random_vector(choices, axes) + "\nFORK %DR0 %DR1 %DR2\n";
    const std::span<const evochora::Instruction> all = evochora::instruction_set;
    for (unsigned count = 0; count < random_instructions; ++count) {
        const evochora::Instruction& instruction =
            choices.one_in(2) ? *evochora::find_instruction(choices.pick(favourites)) : choices.pick(all);
        source += instruction.name;
        for (const char operand : instruction.operands) {
            source += operand == 'r'   ? fmt::format(" %DR{}", choices.below(4))
                      : operand == 'i' ? fmt::format(" DATA:{}", choices.below(9))
                                       : " " + random_vector(choices, axes);
        }
        source += '\n';
    }
    return source;
}

RandomMachine random_evochora(Choices& choices) {
    const auto axes = static_cast<unsigned>(1 + choices.below(choices.one_in(4) ? 5 : 3));
    const std::uint64_t longest_program = (random_instructions + 4) * std::max(2 + axes, 4U);
    std::uint64_t room = 1 + choices.below(2);
    std::vector<std::uint64_t> shape{room * (longest_program + 1) + choices.below(64)};
    while (shape.size() < axes) {
        shape.push_back(1 + choices.below(axes > 3 ? 3 : 8));
        room *= std::max<std::uint64_t>(shape.back() / 2, 1);
    }
    const evochora::Torus torus(shape);

    RandomMap map({.word_bits = 32, .address_bits = 32}, {.has_wait_states = false}, choices);
    const std::string sources = random_keys(
        choices, {{"solar", "{probability: 1, area: 100, radius: 0}", "{probability: 0.3, amount: 2000}"},
                  {"geysers", "{count: 9, period: 1}", "{count: 2, period: 7, amount: 1}"}});
    map.add({"world", map.find_room(torus.cells()).value_or(0), torus.cells(),
             fmt::format(", shape: [{}]{}", fmt::join(shape, ", "),
                         sources + (choices.one_in(4) ? ", wait_states: 0" : ""))});

    const std::uint64_t copies = 1 + choices.below(std::min<std::uint64_t>(room, 6));
    const std::string rules = random_keys(choices, {{"payload_bits", "12", "17", "28"},
                                                    {"initial_energy", "1000", "9000", "10000"},
                                                    {"max_energy", "10000", "1000000"},
                                                    {"failure_penalty", "0", "300"},
                                                    {"costs", "{fork: 0, poke: 0}", "{nop: 40, invalid: 0}"},
                                                    {"stack_depth", "0", "2"},
                                                    {"call_depth", "0", "2"},
                                                    {"max_organisms", "6", "9"},
                                                    {"conflicts", "all"},
                                                    {"peek", "takes"},
                                                    {"take_surcharge", "1", "50"},
                                                    {"write_surcharge", "1"},
                                                    {"copy_error_rate", "0.1", "1"},
                                                    {"copy_error_step", "1", "3000"}});
    const Source source = SourceText::from_bytes("random.evo", random_evochora_source(choices, axes));
    return {.yaml = fmt::format("name: evochora\ncpu: {{type: evochora, copies: {}{}}}\n{}", copies, rules,
                                map.yaml()),
            .program = evochora::assemble({source}, torus),
            .instructions = 1500,
            .has_large_state = true};
}

} // namespace minuend::test
