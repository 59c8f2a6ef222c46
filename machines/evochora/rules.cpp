#include "machines/evochora/rules.hpp"

#include "core/text/unicode.hpp"
#include "machines/evochora/organism.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

namespace {

constexpr std::uint64_t max_cost = low_bits(31);
constexpr std::uint64_t max_depth = 1 << 20;
constexpr std::uint64_t max_surcharge = 1 << 20;
/// The ids of the FPRs need this many.
constexpr unsigned min_payload_bits = 12;

Key rule_key(std::string name, std::string help, std::uint64_t fallback, std::uint64_t min,
             std::uint64_t max) {
    return {.name = std::move(name),
            .type = Key::Type::count,
            .help = std::move(help),
            .fallback = std::to_string(fallback),
            .min = min,
            .max = max};
}

Key costs_key() {
    Key costs{.name = "costs",
              .type = Key::Type::map,
              .help = "The energy that each instruction takes.",
              .fallback = "{}"};
    for (const Instruction& instruction : instruction_set()) {
        costs.keys.push_back(rule_key(lower_case(instruction.name),
                                      fmt::format("The cost of {}.", instruction.name), instruction.cost, 0,
                                      max_cost));
    }
    costs.keys.push_back(
        rule_key("invalid", "The cost of running a cell that is no instruction.", 1, 0, max_cost));
    return costs;
}

bool is_poke(Op op) {
    return op == Op::poke || op == Op::poki || op == Op::poks;
}

bool is_peek(Op op) {
    return op == Op::peek || op == Op::peki || op == Op::peks;
}

} // namespace

bool touches_world(Op op) {
    using enum Op;
    return is_poke(op) || is_peek(op) || op == scan || op == scni || op == scns || op == seek || op == seki ||
           op == seks;
}

std::vector<Key> Rules::keys() {
    return {
        rule_key("payload_bits", "The width of a cell's payload.", 24, min_payload_bits,
                 Cell::max_payload_bits),
        rule_key("initial_energy", "The energy of each founder.", 2000, 1, Organism::max_energy),
        rule_key("max_energy", "Gains stop at this much energy.", 10'000, 1, Organism::max_energy),
        rule_key("failure_penalty", "What a failed instruction costs on top.", 5, 0, max_cost),
        costs_key(),
        rule_key("stack_depth", "The entries that the data stack holds.", 1024, 0, max_depth),
        rule_key("call_depth", "The calls that the return stack holds.", 1024, 0, max_depth),
        rule_key("max_organisms", "FORK fails while this many are alive.", 1'000'000, 1, max_population),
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
        rule_key("take_surcharge",
                 "The energy, per unit of payload, to take a cell other than ENERGY or one's own STRUCTURE.",
                 0, 0, max_surcharge),
        rule_key("write_surcharge", "The energy, per unit of payload, to write a cell.", 0, 0, max_surcharge),
        {.name = "copy_error_rate",
         .type = Key::Type::real,
         .help = "The chance that POKE writes another symbol than it was given.",
         .fallback = "0"},
        rule_key("copy_error_step", "The most that a copy error adds to a number or takes from it.", 4, 1,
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
      copy_error_rate(cpu.real("copy_error_rate")),
      copy_error_step(static_cast<std::uint32_t>(cpu.count("copy_error_step"))) {
    if (copy_error_rate < 0 || copy_error_rate > 1) {
        cpu.fail("copy_error_rate", "copy_error_rate: expected a number from 0 to 1");
    }
    const Settings costs = cpu.map("costs");
    const bool all_claim = cpu.text("conflicts") == "all";
    opcodes.fill({.cost = static_cast<std::uint32_t>(costs.count("invalid"))});
    for (const Instruction& instruction : instruction_set()) {
        const Op op = instruction.op;
        opcodes[static_cast<std::size_t>(op)] = {
            .cost = static_cast<std::uint32_t>(costs.count(lower_case(instruction.name))),
            .length = static_cast<std::uint8_t>(instruction.length(axes)),
            .claims = is_poke(op) || (is_peek(op) && peek_takes) || (touches_world(op) && all_claim),
        };
    }
}

} // namespace minuend::evochora
