#include "core/inspector.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <bit>
#include <fmt/core.h>

namespace minuend::debug {

std::uint64_t& ExecutionCounts::add_slot(Address address) {
    constexpr std::uint64_t max_dense = 1 << 25;
    const std::uint64_t index = address >> shift_;
    if (index >= max_dense) {
        return sparse_[address];
    }
    dense_.resize(std::bit_ceil(index + 1));
    return dense_[index];
}

std::map<Address, std::uint64_t> ExecutionCounts::counts() const {
    std::map<Address, std::uint64_t> all = sparse_;
    std::erase_if(all, [](const auto& entry) { return entry.second == 0; });
    for (std::size_t index = 0; index < dense_.size(); ++index) {
        if (dense_[index] != 0) {
            all[index << shift_] = dense_[index];
        }
    }
    return all;
}

Stop Inspector::run_counting(const Limits& limits, ExecutionCounts& executed) {
    StepRecord record;
    while (!ending() && !limits.reached_by(machine_.counters())) {
        const Address address = pc();
        const std::uint64_t before = steps();
        record.transfers.clear();
        const std::optional<Stop> stop = step(record);
        executed.add(address, steps() - before);
        if (stop) {
            return *stop;
        }
    }
    return ending().value_or(Stop::limit);
}

Address Inspector::address_of(std::span<const Value> /*coordinates*/) const {
    throw Error("this machine's addresses are plain numbers, not coordinates");
}

std::string Inspector::address_text(Address address) const {
    return fmt::format("{:#x}", address);
}

std::string Inspector::place_text(const CodeLocation& place) const {
    const std::string name = symbols().describe(place.address);
    return address_text(place.address) + (name.empty() ? "" : " (" + name + ")");
}

const Location* Inspector::source() const {
    const std::vector<SourceLine>& lines = program().lines;
    const auto after = std::ranges::upper_bound(lines, pc(), {}, &SourceLine::address);
    // Only the start of each line is known, so the last line is assumed to be at most this long.
    constexpr Address longest_line = 1024;
    if (after == lines.begin() || (after == lines.end() && pc() - lines.back().address >= longest_line)) {
        return nullptr;
    }
    const Location& location = std::prev(after)->location;
    return location.source ? &location : nullptr;
}

std::optional<std::uint64_t> Inspector::find(const std::optional<CodeLocation>& place,
                                             const std::function<bool()>& condition) {
    return (!place || place->address == pc()) && condition() ? std::optional<std::uint64_t>(0) : std::nullopt;
}

void Inspector::select(std::uint64_t id) {
    if (id != 0) {
        throw Error("this machine has no organisms");
    }
}

std::string Inspector::threads_report() const {
    throw Error("this machine has no organisms");
}

Value Inspector::value_of(Word word) const {
    return sign_extend(word, machine_.bus().shape().word_bits);
}

Word Inspector::load(Address address) const {
    const std::optional<Word> word = machine_.bus().peek(address);
    if (!word) {
        throw Error(fmt::format("nothing is mapped at {:#x}", address));
    }
    return *word;
}

void Inspector::store(Address address, Value value, std::string_view type) {
    refuse_type(type);
    const unsigned bits = machine_.bus().shape().word_bits;
    const auto word = static_cast<Word>(value);
    if (word > low_bits(bits) && sign_extend(word, bits) != value) {
        throw Error(fmt::format("{} does not fit a word of {} bits", value, bits));
    }
    load(address);
    if (!machine_.bus().poke(address, word)) {
        throw Error(fmt::format("{} is a port, which holds no value", place_text({address})));
    }
}

void Inspector::add_counters() {
    add_register({"instructions", [this] { return static_cast<Value>(machine_.counters().instructions); }});
    add_register({"cycles", [this] { return static_cast<Value>(machine_.counters().cycles); }});
}

void Inspector::refuse_type(std::string_view type) {
    if (!type.empty()) {
        throw Error(fmt::format("this takes a plain number; leave out '{}:'", type));
    }
}

std::unique_ptr<Inspector> make_inspector(const Registry& registry, Machine& machine) {
    const std::string& cpu = machine.description().cpu.type;
    const auto found = std::ranges::find(registry.inspectors, cpu, &InspectorType::cpu);
    if (found == registry.inspectors.end()) {
        throw Error(fmt::format("the debugger does not know CPUs of type {}", cpu));
    }
    return found->make(machine);
}

} // namespace minuend::debug
