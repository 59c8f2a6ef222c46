#include "frontend/debugger/core/traps.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

namespace {

/// A condition that cannot be worked out stops the machine too, and says why in `failure`.
bool condition_holds(const Trap& trap, std::string& failure) {
    try {
        return !trap.condition.value || trap.condition.value() != 0;
    } catch (const Error& error) {
        failure = fmt::format("; its condition failed: {}", error.what());
        return true;
    }
}

} // namespace

const Trap& Traps::add(Trap trap) {
    trap.number = trap.is_temporary ? 0 : ++last_number_;
    traps_.push_back(std::move(trap));
    rebuild_sieve();
    return traps_.back();
}

std::vector<Trap>::iterator Traps::numbered(unsigned number) {
    const auto found = std::ranges::find(traps_, number, &Trap::number);
    if (found == traps_.end()) {
        throw Error(fmt::format("there is no breakpoint or watchpoint {}", number));
    }
    return found;
}

void Traps::remove(unsigned number) {
    traps_.erase(numbered(number));
    rebuild_sieve();
}

void Traps::enable(unsigned number, bool enabled) {
    numbered(number)->enabled = enabled;
    rebuild_sieve();
}

void Traps::remove_temporary() {
    if (std::erase_if(traps_, [](const Trap& trap) { return trap.is_temporary; }) != 0) {
        rebuild_sieve();
    }
}

void Traps::count(const Hit& hit) {
    for (Trap& trap : traps_) {
        trap.hits += trap.number == hit.number ? 1 : 0;
    }
}

const Trap* Traps::breakpoint_at(Address address) const {
    const auto found = std::ranges::find_if(traps_, [&](const Trap& trap) {
        return trap.kind == Trap::Kind::arrival && trap.place && word_address(trap, 0) == address;
    });
    return found == traps_.end() ? nullptr : &*found;
}

std::string Traps::describe(const Trap& trap) const {
    constexpr std::string_view verbs[] = {"at", "on a change of", "on a read of", "on a write to"};
    const std::string what = trap.watched != nullptr ? trap.watched->name
                             : trap.place            ? inspector_.place_text(*trap.place)
                                                     : fmt::format("any {}", inspector_.unit());
    return fmt::format("{} {} {} {}{}{}", trap.kind == Trap::Kind::arrival ? "breakpoint" : "watchpoint",
                       trap.number, verbs[static_cast<int>(trap.kind)],
                       trap.words > 1 ? fmt::format("{} words from ", trap.words) : "", what,
                       trap.condition.value ? " if " + trap.condition.text : "");
}

bool Traps::any_enabled() const {
    return std::ranges::any_of(traps_, &Trap::enabled);
}

Address Traps::word_address(const Trap& trap, std::uint64_t index) const {
    return inspector_.on_bus(trap.place.value_or(CodeLocation{})) +
           (index << inspector_.machine().bus().shape().address_shift);
}

void Traps::rebuild_sieve() {
    sieve_ = std::make_unique<AddressFilter>();
    for (const Trap& trap : traps_) {
        if (trap.enabled && (!trap.place || trap.kind == Trap::Kind::read)) {
            sieve_.reset();
            return;
        }
        for (std::uint64_t index = 0; trap.enabled && index < trap.words; ++index) {
            sieve_->add(word_address(trap, index),
                        trap.kind == Trap::Kind::arrival ? AddressFilter::executed : AddressFilter::written);
        }
    }
}

void Traps::prime() {
    seen_.resize(traps_.size());
    for (std::size_t index = 0; index < traps_.size(); ++index) {
        if (traps_[index].kind == Trap::Kind::change) {
            find_change(traps_[index], seen_[index]);
        }
    }
}

std::string Traps::find_change(const Trap& trap, Seen& seen) const {
    std::string change;
    if (trap.watched != nullptr) {
        const std::string old = std::exchange(seen.text, trap.watched->shown());
        return old == seen.text ? change
                                : fmt::format("{} goes from {} to {}", trap.watched->name, old, seen.text);
    }
    seen.words.resize(trap.words);
    for (std::uint64_t index = 0; index < trap.words; ++index) {
        const Address address = word_address(trap, index);
        const Word word = inspector_.machine().bus().peek(address).value_or(0);
        const Word old = std::exchange(seen.words[index], word);
        if (old != word && change.empty()) {
            change = fmt::format("{} goes from {} to {}", inspector_.place_text({address}),
                                 inspector_.word_text(old), inspector_.word_text(word));
        }
    }
    return change;
}

std::string Traps::find_access(const Trap& trap, std::span<const Transfer> transfers) const {
    const bool writes = trap.kind == Trap::Kind::write;
    const Address first = word_address(trap, 0);
    const Address size = word_address(trap, trap.words) - first;
    for (const Transfer& transfer : transfers) {
        if (transfer.is_write() == writes && transfer.kind != TransferKind::fetch &&
            transfer.address - first < size) {
            return fmt::format("{} is {} {}", inspector_.word_text(transfer.data),
                               writes ? "written to" : "read from",
                               inspector_.place_text({transfer.address}));
        }
    }
    return {};
}

void Traps::check(std::span<const Transfer> transfers, Address from, std::vector<Hit>& hits) {
    for (std::size_t index = 0; index < traps_.size(); ++index) {
        const Trap& trap = traps_[index];
        std::string failure;
        if (!trap.enabled) {
            continue;
        }
        if (trap.kind == Trap::Kind::arrival) {
            const auto who = inspector_.find(trap.place, [&] { return condition_holds(trap, failure); });
            if (who && !inspector_.ending()) {
                hits.push_back({trap.number, inspector_.steps(), false, who,
                                trap.is_temporary ? "" : "reached " + describe(trap) + failure});
            }
            continue;
        }
        const std::string event =
            trap.kind == Trap::Kind::change ? find_change(trap, seen_[index]) : find_access(trap, transfers);
        if (!event.empty() && condition_holds(trap, failure)) {
            const std::string cause = inspector_.has_one_pc() ? ", at " + inspector_.place_text({from}) : "";
            hits.push_back({trap.number, inspector_.steps(), true, std::nullopt,
                            fmt::format("watchpoint {}: {}{}{}", trap.number, event, cause, failure)});
        }
    }
}

} // namespace minuend::debug
