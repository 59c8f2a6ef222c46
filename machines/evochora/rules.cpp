#include "machines/evochora/rules.hpp"

#include "core/text/unicode.hpp"
#include "devices/keys.hpp"
#include "machines/evochora/organism.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

namespace {

constexpr std::uint64_t max_cost = low_bits(31);
constexpr std::uint64_t max_depth = 1 << 20;
constexpr std::uint64_t max_surcharge = 1 << 20;
/// An operand cell needs this many bits to hold the id of an FPR.
constexpr unsigned min_payload_bits = 12;

Key costs_key() {
    Key costs{.name = "costs",
              .type = Key::Type::map,
              .help = "The energy that each instruction takes.",
              .fallback = "{}"};
    for (const Instruction& instruction : instruction_set) {
        costs.keys.push_back(count_key(lower_case(instruction.name),
                                       fmt::format("The cost of {}.", instruction.name), instruction.cost, 0,
                                       max_cost));
    }
    costs.keys.push_back(
        count_key("invalid", "The cost of running a cell that is no instruction.", 1, 0, max_cost));
    return costs;
}

bool is_one_of(Op op, std::initializer_list<Op> ops) {
    return std::ranges::find(ops, op) != ops.end();
}

} // namespace

std::vector<Key> Rules::keys() {
    return {
        count_key("payload_bits", "The width of a cell's payload.", 24, min_payload_bits,
                  Cell::max_payload_bits),
        count_key("initial_energy", "The energy of each founder.", 2000, 1, Organism::max_energy),
        count_key("max_energy", "Gains stop at this much energy.", 10'000, 1, Organism::max_energy),
        count_key("failure_penalty", "What a failed instruction costs on top.", 5, 0, max_cost),
        costs_key(),
        count_key("stack_depth", "The entries that the data stack holds.", 1024, 0, max_depth),
        count_key("call_depth", "The calls that the return stack holds.", 1024, 0, max_depth),
        count_key("max_organisms", "FORK fails while this many are alive.", 1'000'000, 1, max_population),
        {.name = "conflicts",
         .type = Key::Type::choice,
         .help =
             "Which instructions wait when a lower id aims at the same cell: those that change it, or all.",
         .fallback = "writes",
         .choices = {"writes", "all"}},
        {.name = "peek",
         .type = Key::Type::choice,
         .help = "Whether PEEK reads a cell, or takes it out of the world and gains its ENERGY.",
         .fallback = "reads",
         .choices = {"reads", "takes"}},
        count_key("take_surcharge",
                  "The energy, per unit of payload, to take a cell other than ENERGY or one's own STRUCTURE.",
                  0, 0, max_surcharge),
        count_key("write_surcharge", "The energy, per unit of payload, to write a cell.", 0, 0,
                  max_surcharge),
        {.name = "copy_error_rate",
         .type = Key::Type::real,
         .help = "The chance that POKE writes another symbol than it was given.",
         .fallback = "0"},
        count_key("copy_error_step", "The most that a copy error adds to a number or takes from it.", 4, 1,
                  max_surcharge),
    };
}

Rules::Rules(const Settings& cpu, unsigned axes)
    : payload_bits(static_cast<unsigned>(cpu.count("payload_bits"))),
      initial_energy(static_cast<std::int64_t>(cpu.count("initial_energy"))),
      max_energy(static_cast<std::int64_t>(cpu.count("max_energy"))),
      failure_penalty(static_cast<std::int64_t>(cpu.count("failure_penalty"))),
      stack_depth(static_cast<std::uint32_t>(cpu.count("stack_depth"))),
      call_depth(static_cast<std::uint32_t>(cpu.count("call_depth"))),
      max_organisms(cpu.count("max_organisms")), peek_takes(cpu.text("peek") == "takes"),
      take_surcharge(static_cast<std::int64_t>(cpu.count("take_surcharge"))),
      write_surcharge(static_cast<std::int64_t>(cpu.count("write_surcharge"))),
      copy_error_rate(read_probability(cpu, "copy_error_rate")),
      copy_error_step(static_cast<std::uint32_t>(cpu.count("copy_error_step"))) {
    const Settings costs = cpu.map("costs");
    const bool all_claim = cpu.text("conflicts") == "all";
    opcodes.fill({.cost = static_cast<std::uint32_t>(costs.count("invalid"))});
    for (const Instruction& instruction : instruction_set) {
        const Op op = instruction.op;
        const bool peeks = is_one_of(op, {"PEEK"_op, "PEKI"_op, "PEKS"_op});
        const bool writes = is_one_of(op, {"POKE"_op, "POKI"_op, "POKS"_op}) || (peeks && peek_takes);
        const bool reads =
            peeks || is_one_of(op, {"SCAN"_op, "SCNI"_op, "SCNS"_op, "SEEK"_op, "SEKI"_op, "SEKS"_op});
        opcodes[static_cast<std::size_t>(op)] = {
            .cost = static_cast<std::uint32_t>(costs.count(lower_case(instruction.name))),
            .length = static_cast<std::uint8_t>(instruction.length(axes)),
            .claims = writes || (reads && all_claim),
        };
    }
}

} // namespace minuend::evochora
