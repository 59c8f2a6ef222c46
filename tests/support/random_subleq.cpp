#include "core/words.hpp"
#include "tests/support/random_guest.hpp"
#include "tests/support/random_machine.hpp"
#include "tests/support/scattered_guest.hpp"

#include <algorithm>
#include <bit>
#include <fmt/format.h>
#include <numeric>

namespace minuend::test {

namespace {

using subleq::Spec;

/// From this size the JIT treats the first words as registers, and has a baseline tier.
constexpr std::uint64_t large_ram_words = 1 << 20;

void shuffle_operands(Spec& spec, Choices& choices) {
    spec.operand_count = choices.one_in(3) ? 4 : 3;
    std::vector<unsigned> positions(spec.operand_count);
    std::iota(positions.begin(), positions.end(), 0);
    for (std::size_t i = positions.size() - (spec.late_branch ? 1 : 0); i > 1; --i) {
        std::swap(positions[i - 1], positions[choices.below(i)]);
    }
    spec.source = positions[0];
    spec.target = positions[1];
    spec.result = positions[spec.operand_count - 2];
    spec.branch = positions.back();
}

/// All but the addresses, which depend on the map.
Spec random_spec(Choices& choices) {
    constexpr unsigned widths[] = {8, 8, 16, 16, 32, 32, 32, 64, 64};
    Spec spec;
    const unsigned bits = choices.pick(widths);
    if (choices.one_in(3)) {
        spec.relative = choices.one_in(3);
        spec.wrap = choices.one_in(2);
        spec.late_branch = choices.one_in(3);
        spec.branch_pointer = choices.one_in(3) && (spec.wrap || !spec.late_branch);
        shuffle_operands(spec, choices);
    } else if (choices.one_in(3)) {
        spec.source = 1;
        spec.target = spec.result = 0;
    }
    spec.shape = {bits, spec.wrap ? 64 : bits, choices.one_in(3) ? 0U : std::countr_zero(bits / 8)};
    spec.indirect = spec.stride() > 1 && !spec.late_branch && !spec.branch_pointer && !choices.one_in(4);
    spec.signed_addresses = choices.one_in(2);
    spec.unaligned_faults = choices.one_in(2);
    spec.count_accesses = choices.one_in(8);
    spec.io_branches = choices.one_in(2);
    spec.io_exits = choices.one_in(2) && !spec.late_branch;
    spec.io_port_discards = choices.one_in(2);
    spec.halts_on_zero_branch = choices.one_in(4);
    spec.halts_off_end = choices.one_in(3);
    return spec;
}

std::string cpu_yaml(const Spec& spec) {
    std::vector<std::string_view> operands(spec.operand_count, "result");
    operands[spec.source] = "source";
    operands[spec.target] = "target";
    operands[spec.branch] = "branch";
    std::string text = fmt::format("cpu: {{type: subleq, word_bits: {}, start: {:#x}, operands: [{}]",
                                   spec.shape.word_bits, spec.start, fmt::join(operands, ", "));
    const std::pair<bool, const char*> settings[] = {
        {spec.stride() > 1, "address_unit: byte"},
        {spec.indirect, "indirect: true"},
        {!spec.unaligned_faults, "unaligned: round"},
        {spec.signed_addresses, "signed_addresses: true"},
        {spec.relative, "relative: true"},
        {spec.wrap, "wrap: true"},
        {spec.late_branch, "late_branch: true"},
        {spec.branch_pointer, "branch_pointer: true"},
        {spec.count_accesses, "count_accesses: true"},
    };
    for (const auto& [is_set, setting] : settings) {
        text += is_set ? fmt::format(", {}", setting) : "";
    }
    if (spec.io_port) {
        text += fmt::format(",\n  io: {{at: {:#x}, then: {}, exit: {}, port_to_port: {}}}", *spec.io_port,
                            spec.io_branches ? "branch" : "next", spec.io_exits,
                            spec.io_port_discards ? "discard" : "fault");
    }
    return text + fmt::format(",\n  halt: {{branch_to_zero: {}, off_end: {}{}}}}}\n",
                              spec.halts_on_zero_branch, spec.halts_off_end,
                              spec.halt_pc_from ? fmt::format(", pc_from: {:#x}", *spec.halt_pc_from) : "");
}

/// At least `words`. A large memory costs nothing until it is touched, but its state takes long to compare.
std::uint64_t main_memory_words(const Spec& spec, const RandomMap& map, std::uint64_t words,
                                Choices& choices) {
    const std::uint64_t gib = (std::uint64_t{1} << 30) / spec.shape.word_bytes();
    std::uint64_t wanted = words;
    if (spec.shape.word_bits <= 16 && choices.one_in(spec.shape.word_bits == 8 ? 4 : 16)) {
        wanted = (spec.word_mask() >> spec.shape.address_shift) + 1 - choices.below(3);
    } else if (spec.shape.word_bits == 32 && choices.one_in(4)) {
        wanted = choices.one_in(12) ? (3 + choices.below(2)) * gib : large_ram_words;
    }
    return wanted - 1 <= map.last_word() ? std::max(wanted, words) : words;
}

/// Adds memory with `words` in a row for the guest, and returns the first of those.
std::uint64_t add_home(const Spec& spec, RandomMap& map, std::uint64_t words, Choices& choices) {
    const std::uint64_t total = main_memory_words(spec, map, words, choices);
    const std::uint64_t first =
        total >= large_ram_words && choices.one_in(2) ? 0 : map.find_room(total).value_or(0);
    if (total == words && choices.one_in(3)) {
        const std::uint64_t lower = words / 4 + choices.below(words * 3 / 4);
        map.add({"ram", first, lower});
        map.add({choices.one_in(3) ? "rom" : "ram", first + lower, words - lower});
        return first;
    }
    map.add({"ram", first, total});
    const std::uint64_t middle = std::max(map.word_of(map.parts()[0]), first + words / 2) - words / 2;
    return choices.one_in(2) ? first : std::min(middle, first + total - words);
}

void add_timer(RandomMap& map, std::optional<std::uint64_t> first, Choices& choices) {
    constexpr std::uint64_t periods[] = {1, 5, 30, 97, 400, 20'000};
    const std::uint64_t period = choices.pick(periods);
    const std::uint64_t overshoot = choices.below(3);
    const RandomMap::Part timer{"timer", first.value_or(0), 2,
                                fmt::format(", period: {}, overshoot: {}, counts: {}", period, overshoot,
                                            choices.one_in(2) ? "all" : "untaken"),
                                true};
    if (!first || !map.add(timer)) {
        map.add_overlay(timer);
    }
}

GuestRoom room_in(const Spec& spec, RandomMap& map, std::uint64_t first, std::uint64_t words) {
    GuestRoom room{.words = words, .input = spec.io_port, .output = spec.io_port, .first_word = first};
    for (const RandomMap::Part& part : map.parts()) {
        const Address address = map.address_of(part.first);
        if (part.type == "timer") {
            room.has_timer = true;
            room.vector = address;
            continue;
        }
        room.clock = part.type == "clock" ? address : room.clock;
        for (int n = 0; n < 3; ++n) {
            // The guest's own words would not survive the visits.
            if (const std::uint64_t word = map.word_of(part); word - first >= words) {
                room.landmarks.push_back(map.address_of(word));
            }
        }
    }
    return room;
}

std::string random_writer_yaml(const RandomMap& map, std::uint64_t first, std::uint64_t words,
                               Choices& choices) {
    constexpr std::uint64_t periods[] = {3, 100, 700, 3000};
    const bool has_vector = std::ranges::count(map.parts(), "timer", &RandomMap::Part::type) != 0;
    const std::uint64_t period = choices.pick(periods);
    const char* irq = choices.one_in(10) ? "halt" : has_vector && !choices.one_in(4) ? "interrupt" : "none";
    return fmt::format("  writer: {{type: random_writer, first: {}, words: {}, period: {}, irq: {}}}\n",
                       first, words, period, irq);
}

void store_image(RandomMachine& machine, const Spec& spec, const Bytes& image) {
    const unsigned bytes = spec.shape.word_bytes();
    for (std::size_t index = 0; index < image.size() / bytes; ++index) {
        if (const Word word = load_word(&image[index * bytes], bytes); word != 0) {
            machine.words.emplace_back(spec.start + index * spec.stride(), word);
        }
    }
}

} // namespace

RandomMachine random_subleq(Choices& choices) {
    Spec spec = random_spec(choices);
    const bool is_compiled = spec.is_classic() && choices.one_in(3);
    RandomMap map(spec.shape,
                  {.last_word = spec.count_accesses ? 2 * large_ram_words - 1 : unlimited,
                   .has_gaps = !spec.late_branch || !spec.branch_pointer},
                  choices);
    const bool is_roomy = spec.shape.word_bits > 8 && choices.one_in(3);
    const std::uint64_t words = !is_compiled ? 24 + choices.below(100) : is_roomy ? 1500 : 230;
    const std::uint64_t home = add_home(spec, map, words, choices);
    if (!spec.wrap && spec.operand_count == 3 && choices.one_in(2)) {
        if (const auto port = map.add_anywhere({choices.one_in(6) ? "input_port" : "console"})) {
            spec.io_port = map.address_of(*port);
        }
    }
    if (choices.one_in(2)) {
        add_timer(map, is_compiled && choices.one_in(2) ? std::optional(home) : std::nullopt, choices);
    }
    map.add_extras();

    RandomMachine machine{.instructions = is_compiled ? 1500U : 300U};
    machine.instructions *= choices.one_in(40) ? 10 : 1;
    if (is_compiled) {
        spec.start = map.address_of(home);
        store_image(machine, spec, random_guest(spec, room_in(spec, map, home, words), choices));
    } else {
        const ScatteredGuest guest = scattered_guest(spec, map, choices);
        spec.start = guest.start;
        machine.words.assign(guest.words.begin(), guest.words.end());
    }
    if (choices.one_in(4)) {
        const Address edge = map.address_of(map.word_of(choices.pick(map.parts())));
        spec.halt_pc_from = edge > spec.start || choices.one_in(10) ? edge : spec.address_mask();
    }
    machine.yaml = "name: subleq\n" + cpu_yaml(spec) + map.yaml();
    if (choices.one_in(3)) {
        machine.yaml += random_writer_yaml(map, home, words, choices);
    }
    machine.has_large_state = map.parts()[0].words > 5000 || spec.count_accesses;
    return machine;
}

RandomMachine random_tape(Choices& choices) {
    constexpr const char* tapes[] = {"subleq", "subleq-cubff", "rsubleq4"};
    const std::string_view tape = choices.pick(tapes);
    const unsigned bits = choices.one_in(4) ? 8U << choices.below(4) : 8;
    const bool has_gaps = tape != "subleq" && choices.one_in(3);

    // Few guests last on a tape that is shorter than a byte can count.
    const std::uint64_t length =
        choices.one_in(2) ? 256 + choices.below(64) : choices.below(choices.one_in(4) ? 8 : 256);
    const std::uint64_t noise = choices.one_in(2) ? 6 : 100;
    RandomMachine machine{.program = {"random", Bytes(length * bits / 8)}, .instructions = 300};
    for (std::size_t at = 0; at < machine.program.image.size(); at += bits / 8) {
        const Word small = choices.below(24) - (tape == "rsubleq4" ? 12 : 0);
        store_word(&machine.program.image[at], bits / 8, choices.one_in(noise) ? choices.any() : small);
    }
    const bool late_branch = !choices.one_in(4);
    const bool off_end = !choices.one_in(4);
    machine.yaml = fmt::format(
        "extends: {}\nname: tape\ncpu: {{word_bits: {}, start: {}, late_branch: {}, halt: {{off_end: {}}}}}\n"
        "devices:\n  ram: {{wait_states: {}}}\n",
        tape, bits, length / 2, late_branch, off_end, choices.below(3));
    if (has_gaps) {
        const std::uint64_t size = 1 + choices.below(8);
        machine.yaml +=
            fmt::format("  top: {{type: ram, at: -{}, size: {}}}\n", size + choices.below(2), size);
    }
    if (length >= 8 && choices.one_in(3)) {
        // On the tape that follows pointers, an overlay leaves no gap only at 0.
        const std::uint64_t at = tape == "subleq" ? 0 : choices.below(5);
        machine.yaml += fmt::format("  over: {{at: {}, {}}}\n", at,
                                    choices.one_in(2) ? "type: clock" : "type: timer, period: 9");
    }
    return machine;
}

} // namespace minuend::test
