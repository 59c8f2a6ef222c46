#include "tests/support/random_map.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::test {

RandomMap::RandomMap(const BusShape& shape, const Rules& rules, Choices& choices)
    : shape_(shape), rules_(rules), choices_(choices),
      sign_word_(Word{1} << (std::min(shape.word_bits, shape.address_bits) - 1 - shape.address_shift)) {
    rules_.last_word = std::min(rules.last_word, low_bits(shape.address_bits) >> shape.address_shift);
}

std::uint64_t RandomMap::propose(std::uint64_t words) {
    if (!rules_.has_gaps) {
        std::uint64_t end = 0;
        for (const Part& part : parts_) {
            end = std::max(end, part.last() + 1);
        }
        return end;
    }
    switch (choices_.below(parts_.empty() ? 8 : 12)) {
    case 0:
    case 1: return 0;
    case 2:
    case 3: return rules_.last_word - words + 1;
    case 4: return 2 * sign_word_ - words; // Under `wrap`, the address space goes on past this.
    case 5: return sign_word_ - (choices_.one_in(2) ? choices_.below(words + 1) : choices_.below(2) * words);
    case 6: return choices_.below(200);
    case 7: return choices_.any() & (2 * sign_word_ - 1);
    case 8:
    case 9: return parts_[choices_.below(parts_.size())].last() + 1;
    default: return parts_[choices_.below(parts_.size())].first - words;
    }
}

bool RandomMap::is_free(const Part& part) const {
    if (part.first > rules_.last_word || part.words - 1 > rules_.last_word - part.first) {
        return false;
    }
    return std::ranges::all_of(parts_, [&](const Part& other) {
        const bool may_cover = part.is_overlay && other.is_memory() && other.type != "rom";
        return part.last() < other.first || other.last() < part.first ||
               (may_cover && other.holds(part.first) && other.holds(part.last()));
    });
}

std::optional<std::uint64_t> RandomMap::find_room(std::uint64_t words) {
    for (int tries = 0; tries < 12; ++tries) {
        if (const std::uint64_t first = propose(words); is_free({.first = first, .words = words})) {
            return first;
        }
    }
    return std::nullopt;
}

bool RandomMap::add(Part part) {
    if (!is_free(part)) {
        return false;
    }
    if ((part.type == "ram" || part.type == "rom") && part.keys.empty()) {
        part.keys = fmt::format(", size: {}B", part.words * shape_.word_bytes());
    }
    if (rules_.has_wait_states && choices_.one_in(4)) {
        // The translator takes up to 63.
        part.keys += fmt::format(", wait_states: {}", choices_.below(4) + (choices_.one_in(20) ? 61 : 0));
    }
    parts_.push_back(std::move(part));
    return true;
}

std::optional<std::uint64_t> RandomMap::add_anywhere(Part part) {
    const std::optional<std::uint64_t> first = find_room(part.words);
    part.first = first.value_or(0);
    return first && add(std::move(part)) ? first : std::nullopt;
}

std::optional<std::uint64_t> RandomMap::add_overlay(Part part) {
    part.is_overlay = true;
    for (int tries = 0; tries < 6 && !parts_.empty() && !choices_.one_in(6); ++tries) {
        const Part& under = parts_[choices_.below(parts_.size())];
        part.first = std::min(word_of(under), under.last() - part.words + 1);
        if (under.holds(part.first) && add(part)) {
            return part.first;
        }
    }
    return add_anywhere(std::move(part));
}

void RandomMap::add_extras() {
    for (std::uint64_t n = choices_.below(4); n > 0; --n) {
        add_anywhere({.type = choices_.one_in(4) ? "rom" : "ram",
                      .words = 1 + choices_.below(choices_.one_in(8)   ? 3000
                                                  : choices_.one_in(3) ? 3
                                                                       : 40)});
    }
    const std::vector<Part> ports = {
        {.type = "console"},
        {.type = "console", .keys = ", blocking: true, at_end: -1"},
        {.type = "keyboard"},
        {.type = "halt"},
        {.type = "halt", .keys = ", stops: false"},
        {.type = "input_port"},
        {.type = "input_port", .keys = ", format: strings, at_end: zero"},
        {.type = "output_port"},
        {.type = "output_port", .keys = ", format: characters"},
        {.type = "line_console", .words = 3},
    };
    for (std::uint64_t n = choices_.below(3); n > 0; --n) {
        add_anywhere(choices_.pick(ports));
    }
    for (std::uint64_t n = choices_.below(3); n > 0; --n) {
        add_overlay({.type = "clock", .words = 4});
    }
    if (choices_.one_in(5)) {
        const bool is_wide = shape_.word_bits >= 32;
        add_overlay(
            {.type = "sound",
             .words = 8,
             .keys = fmt::format(", registers: [base, capacity, produced, played, note, busy, rate, {}]",
                                 is_wide ? "opl3" : "opl3_data")});
    }
    if (choices_.one_in(3)) {
        const std::uint64_t words = 1 + choices_.below(12);
        add_overlay({.type = "framebuffer",
                     .words = words,
                     .keys = fmt::format(", width: {}, height: {}, format: mono", shape_.word_bits, words)});
    }
}

std::uint64_t RandomMap::word_of(const Part& part) {
    const std::uint64_t inset =
        choices_.one_in(2) ? 0 : choices_.below(std::min<std::uint64_t>(part.words, 6));
    switch (choices_.below(6)) {
    case 0:
    case 1: return part.first + inset;
    case 2:
    case 3: return part.last() - inset;
    case 4:
        // Where addresses turn negative, and where an offset in bytes does on the host.
        for (const std::uint64_t edge : {sign_word_, part.first + (Word{1} << 31) / shape_.word_bytes()}) {
            if (const std::uint64_t word = edge + choices_.below(4) - 2; part.holds(word)) {
                return word;
            }
        }
        return part.first + choices_.below(std::min<std::uint64_t>(part.words, 200));
    default: return part.first + choices_.below(part.words);
    }
}

std::string RandomMap::yaml() const {
    std::string text = "devices:\n";
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        const Part& part = parts_[i];
        text += fmt::format("  d{}: {{type: {}, at: {:#x}{}}}\n", i, part.type, address_of(part.first),
                            part.keys);
    }
    return text;
}

} // namespace minuend::test
