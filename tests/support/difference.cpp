#include "tests/support/difference.hpp"

#include <algorithm>
#include <cstring>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::test {

namespace {

std::string differing_word(const Bus& model, const Bus& other) {
    constexpr std::uint64_t block_words = 4096;
    const unsigned bytes = model.shape().word_bytes();
    for (std::size_t i = 0; i < model.regions().size(); ++i) {
        const Bus::Region& region = model.regions()[i];
        for (std::uint64_t start = 0; start < region.words; start += block_words) {
            const std::uint64_t count = std::min(block_words, region.words - start);
            if (region.storage != nullptr &&
                std::memcmp(region.storage + start * bytes, other.regions().at(i).storage + start * bytes,
                            count * bytes) == 0) {
                continue;
            }
            for (std::uint64_t word = start; word < start + count; ++word) {
                const Address address = (region.first + word) << model.shape().address_shift;
                const Word wanted = model.peek(address).value_or(0);
                if (const Word got = other.peek(address).value_or(0); got != wanted) {
                    return fmt::format("the word at {:#x} is {:#x}, not {:#x}", address, got, wanted);
                }
            }
        }
    }
    return {};
}

Json registers_of(const Machine& machine) {
    Json report{{"instructions", machine.counters().instructions}, {"cycles", machine.counters().cycles}};
    machine.report(report);
    return report.flatten();
}

std::string differing_register(const Machine& model, const Machine& other) {
    const Json wanted = registers_of(model);
    const Json got = registers_of(other);
    for (auto field = wanted.begin(); field != wanted.end(); ++field) {
        if (const Json value = got.value(field.key(), Json()); value != *field) {
            return fmt::format("{} is {}, not {}", field.key().substr(1), value.dump(), field->dump());
        }
    }
    return {};
}

std::string differing_byte(std::string_view what, std::string_view wanted, std::string_view got) {
    const std::size_t at = std::ranges::mismatch(wanted, got).in1 - wanted.begin();
    const auto byte_of = [&](std::string_view text) {
        return at < text.size() ? fmt::format("{:#x}", static_cast<std::uint8_t>(text[at])) : "the end";
    };
    return wanted == got
               ? ""
               : fmt::format("byte {} of the {} is {}, not {}", at, what, byte_of(got), byte_of(wanted));
}

} // namespace

std::string first_difference(const Rig& model, const Rig& other) {
    for (const std::string& difference :
         {differing_word(model.machine->bus(), other.machine->bus()),
          differing_register(*model.machine, *other.machine),
          differing_byte("output", model.host->output(), other.host->output()),
          differing_byte("log", model.host->logged(), other.host->logged()),
          differing_byte("saved state", as_text(model.state()), as_text(other.state()))}) {
        if (!difference.empty()) {
            return difference;
        }
    }
    return {};
}

} // namespace minuend::test
