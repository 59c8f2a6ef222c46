#include "machines/subleq/cpu/spec.hpp"

#include <algorithm>
#include <bit>

namespace minuend::subleq {

namespace {

Key switch_key(const char* name, const char* help) {
    return {.name = name, .type = Key::Type::boolean, .help = help, .fallback = "false"};
}

/// The first choice is the default.
Key choice_key(const char* name, const char* help, const std::vector<std::string>& choices) {
    return {.name = name,
            .type = Key::Type::choice,
            .help = help,
            .fallback = choices.front(),
            .choices = choices};
}

void read_operands(const Settings& settings, Spec& spec) {
    const std::vector<std::string> order = settings.texts("operands");
    const auto position = [&](std::string_view role) {
        return static_cast<unsigned>(std::find(order.begin(), order.end(), role) - order.begin());
    };
    const auto count = static_cast<unsigned>(order.size());
    const bool has_result = position("result") < count;
    spec.operand_count = count;
    spec.source = position("source");
    spec.target = position("target");
    spec.branch = position("branch");
    spec.result = has_result ? position("result") : spec.target;
    if (count != (has_result ? 4 : 3) || std::max({spec.source, spec.target, spec.branch}) == count) {
        settings.fail("operands", "name source, target and branch once each, and optionally result");
    }
}

void read_io(const Settings& io, Spec& spec) {
    spec.io_port = io.address("at", spec.shape.address_bits);
    spec.io_branches = io.text("then") == "branch";
    spec.io_exits = io.boolean("exit");
    spec.io_port_discards = io.text("port_to_port") == "discard";
    if (*spec.io_port % spec.stride() != 0) {
        io.fail("at", "the I/O address must be a multiple of the word size");
    }
}

void read_halt_rule(const Settings& halt, Spec& spec) {
    spec.halts_on_zero_branch = halt.boolean("branch_to_zero");
    spec.halts_off_end = halt.boolean("off_end");
    if (halt.has("pc_from")) {
        spec.halt_pc_from = halt.address("pc_from", spec.shape.address_bits);
    }
}

void check_combination(const Settings& settings, const Spec& spec) {
    if (spec.indirect && spec.shape.address_shift == 0) {
        settings.fail("indirect",
                      "bit 0 marks a pointer, which needs byte addresses and words of 16 bits or more");
    }
    if (spec.indirect && (spec.late_branch || spec.branch_pointer)) {
        settings.fail("indirect", "indirect cannot be combined with late_branch or branch_pointer");
    }
    if (spec.late_branch && spec.branch + 1 != spec.operand_count) {
        settings.fail("late_branch", "late_branch needs the branch operand last");
    }
    if (spec.io_exits && spec.late_branch) {
        settings.fail("late_branch", "io.exit needs the branch operand first, so it rules out late_branch");
    }
    if (spec.io_port && (spec.wrap || spec.operand_count == 4)) {
        settings.fail("io", "I/O instructions need three operands, and addresses that do not wrap");
    }
    if (spec.start % spec.stride() != 0) {
        settings.fail("start", "the start address must be a multiple of the word size");
    }
    if (spec.interrupt_vector.value_or(0) % spec.stride() != 0) {
        settings.fail("interrupt_vector", "the interrupt vector must be at a multiple of the word size");
    }
}

} // namespace

Address Spec::round(Word value) const {
    const Word low = stride() - 1;
    const bool upward = signed_addresses && sign_extend(value, shape.word_bits) < 0;
    return (value + (upward ? low : 0)) & ~low & word_mask();
}

std::vector<Key> cpu_keys() {
    using Type = Key::Type;
    return {
        {.name = "word_bits",
         .type = Type::count,
         .help = "8, 16, 32 or 64",
         .required = true,
         .min = 8,
         .max = 64},
        choice_key("address_unit", "What one address names", {"word", "byte"}),
        {.name = "operands",
         .type = Type::choice,
         .help = "Their order in memory. Target minus source goes to result if there is one, else to target",
         .fallback = "[source, target, branch]",
         .list = true,
         .choices = {"source", "target", "branch", "result"}},
        switch_key("indirect", "An operand with bit 0 set names a word that holds the address"),
        choice_key("unaligned", "What an address inside a word does", {"fault", "round"}),
        switch_key("signed_addresses", "Round addresses with the top bit set up, toward zero"),
        switch_key("relative",
                   "Operands are signed offsets from the instruction (with wrap, data offsets are unsigned)"),
        switch_key("wrap",
                   "Data addresses are taken modulo the length of memory, which may exceed a word's range"),
        switch_key("late_branch", "The branch operand is fetched after the store"),
        switch_key("branch_pointer",
                   "A branch goes to the value stored at its address, read after the store"),
        switch_key("count_accesses", "Report the distinct bytes touched, as state.bytes_accessed"),
        {.name = "start", .type = Type::address, .help = "The PC at power-on", .fallback = "0"},
        {.name = "interrupt_vector",
         .type = Type::address,
         .help =
             "Two words of RAM: the handler's address (0 disables interrupts) and the saved PC. By default, "
             "a timer's"},
        {.name = "io",
         .type = Type::map,
         .help = "An address that makes an instruction copy a word, in place of subtracting",
         .keys = {{.name = "at",
                   .type = Type::address,
                   .help = "As the source it means input, and as the target output; map a console there",
                   .required = true},
                  choice_key("then", "Where an I/O instruction goes on", {"next", "branch"}),
                  switch_key("exit",
                             "Input whose branch is also this address halts, with the target as exit code"),
                  choice_key("port_to_port", "What input to the port itself does", {"fault", "discard"})}},
        {.name = "halt",
         .type = Type::map,
         .help = "When the CPU halts",
         .fallback = "{}",
         .keys = {switch_key("branch_to_zero",
                             "After an instruction whose branch address is 0, taken or not"),
                  {.name = "pc_from", .type = Type::address, .help = "When the PC is this or more"},
                  switch_key("off_end", "When the next instruction does not lie whole in memory")}},
    };
}

Spec read_spec(const Settings& settings) {
    Spec spec;
    const auto bits = static_cast<unsigned>(settings.count("word_bits"));
    if (!std::has_single_bit(bits)) {
        settings.fail("word_bits", "word_bits must be 8, 16, 32 or 64");
    }
    spec.wrap = settings.boolean("wrap");
    spec.shape = {.word_bits = bits,
                  .address_bits = spec.wrap ? 64 : bits,
                  .address_shift = settings.text("address_unit") == "byte" ? std::countr_zero(bits / 8) : 0U};
    read_operands(settings, spec);
    spec.indirect = settings.boolean("indirect");
    spec.signed_addresses = settings.boolean("signed_addresses");
    spec.unaligned_faults = settings.text("unaligned") == "fault";
    spec.relative = settings.boolean("relative");
    spec.late_branch = settings.boolean("late_branch");
    spec.branch_pointer = settings.boolean("branch_pointer");
    spec.count_accesses = settings.boolean("count_accesses");
    spec.start = settings.address("start", spec.shape.address_bits);
    if (settings.has("interrupt_vector")) {
        spec.interrupt_vector = settings.address("interrupt_vector", spec.shape.address_bits);
    }
    if (settings.has("io")) {
        read_io(settings.map("io"), spec);
    }
    read_halt_rule(settings.map("halt"), spec);
    check_combination(settings, spec);
    return spec;
}

} // namespace minuend::subleq
