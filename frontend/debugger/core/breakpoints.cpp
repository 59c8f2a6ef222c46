#include "frontend/debugger/core/breakpoints.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

namespace {

/// A condition that throws counts as true, and `failure` gets the reason.
bool condition_holds(const Breakpoint& breakpoint, std::string& failure) {
    try {
        return !breakpoint.condition.value || breakpoint.condition.value() != 0;
    } catch (const Error& error) {
        failure = fmt::format("; its condition failed: {}", error.what());
        return true;
    }
}

} // namespace

const Breakpoint& BreakpointSet::add(Breakpoint breakpoint) {
    breakpoint.number = breakpoint.is_temporary ? 0 : ++last_number_;
    breakpoints_.push_back(std::move(breakpoint));
    rebuild_filter();
    return breakpoints_.back();
}

Breakpoint& BreakpointSet::get(std::uint64_t number) {
    const auto found = std::ranges::find(breakpoints_, number, &Breakpoint::number);
    if (found == breakpoints_.end()) {
        throw Error(fmt::format("there is no breakpoint or watchpoint {}", number));
    }
    return *found;
}

void BreakpointSet::remove(unsigned number) {
    breakpoints_.erase(breakpoints_.begin() + (&get(number) - breakpoints_.data()));
    rebuild_filter();
}

void BreakpointSet::enable(unsigned number, bool enabled) {
    get(number).enabled = enabled;
    rebuild_filter();
}

void BreakpointSet::remove_temporary() {
    if (std::erase_if(breakpoints_, std::mem_fn(&Breakpoint::is_temporary)) != 0) {
        rebuild_filter();
    }
}

void BreakpointSet::count_hit(unsigned number) {
    for (Breakpoint& breakpoint : breakpoints_) {
        breakpoint.hits += breakpoint.number == number ? 1 : 0;
    }
}

bool BreakpointSet::has_breakpoint_at(Address address) const {
    return std::ranges::any_of(breakpoints_, [&](const Breakpoint& breakpoint) {
        return breakpoint.kind == Breakpoint::Kind::execute && breakpoint.place &&
               word_address(breakpoint, 0) == address;
    });
}

std::string BreakpointSet::describe(const Breakpoint& breakpoint) const {
    constexpr std::string_view verbs[] = {"at", "on a change of", "on a read of", "on a write to"};
    const std::string what = breakpoint.watched != nullptr ? breakpoint.watched->name
                             : breakpoint.place            ? inspector_.place_text(*breakpoint.place)
                                                           : fmt::format("any {}", inspector_.unit());
    return fmt::format("{} {} {} {}{}{}",
                       breakpoint.kind == Breakpoint::Kind::execute ? "breakpoint" : "watchpoint",
                       breakpoint.number, verbs[static_cast<int>(breakpoint.kind)],
                       breakpoint.words > 1 ? fmt::format("{} words from ", breakpoint.words) : "", what,
                       breakpoint.condition.value ? " if " + breakpoint.condition.text : "");
}

Address BreakpointSet::word_address(const Breakpoint& breakpoint, std::uint64_t index) const {
    return inspector_.on_bus(breakpoint.place.value_or(CodeLocation{})) +
           (index << inspector_.machine().bus().shape().address_shift);
}

void BreakpointSet::rebuild_filter() {
    filter_ = std::make_unique<AddressFilter>();
    for (const Breakpoint& breakpoint : breakpoints_) {
        if (breakpoint.enabled && (!breakpoint.place || breakpoint.kind == Breakpoint::Kind::read)) {
            filter_.reset();
            return;
        }
        for (std::uint64_t index = 0; breakpoint.enabled && index < breakpoint.words; ++index) {
            filter_->add(word_address(breakpoint, index), breakpoint.kind == Breakpoint::Kind::execute
                                                              ? AddressFilter::executed
                                                              : AddressFilter::written);
        }
    }
}

void BreakpointSet::capture_values() {
    last_values_.resize(breakpoints_.size());
    for (std::size_t index = 0; index < breakpoints_.size(); ++index) {
        if (breakpoints_[index].kind == Breakpoint::Kind::change) {
            find_change(breakpoints_[index], last_values_[index]);
        }
    }
}

std::string BreakpointSet::find_change(const Breakpoint& breakpoint, WatchedValue& seen) const {
    std::string change;
    if (breakpoint.watched != nullptr) {
        const std::string old = std::exchange(seen.text, breakpoint.watched->shown());
        return old == seen.text
                   ? change
                   : fmt::format("{} goes from {} to {}", breakpoint.watched->name, old, seen.text);
    }
    seen.words.resize(breakpoint.words);
    for (std::uint64_t index = 0; index < breakpoint.words; ++index) {
        const Address address = word_address(breakpoint, index);
        const Word word = inspector_.machine().bus().peek(address).value_or(0);
        const Word old = std::exchange(seen.words[index], word);
        if (old != word && change.empty()) {
            change = fmt::format("{} goes from {} to {}", inspector_.place_text({address}),
                                 inspector_.word_text(old), inspector_.word_text(word));
        }
    }
    return change;
}

std::string BreakpointSet::find_access(const Breakpoint& breakpoint,
                                       std::span<const Transfer> transfers) const {
    const bool writes = breakpoint.kind == Breakpoint::Kind::write;
    const Address first = word_address(breakpoint, 0);
    const Address size = word_address(breakpoint, breakpoint.words) - first;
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

void BreakpointSet::check(std::span<const Transfer> transfers, Address from, std::vector<Hit>& hits) {
    for (std::size_t index = 0; index < breakpoints_.size(); ++index) {
        const Breakpoint& breakpoint = breakpoints_[index];
        std::string failure;
        if (!breakpoint.enabled) {
            continue;
        }
        if (breakpoint.kind == Breakpoint::Kind::execute) {
            const auto thread =
                inspector_.find(breakpoint.place, [&] { return condition_holds(breakpoint, failure); });
            if (thread && !inspector_.ending()) {
                hits.push_back({breakpoint.number, inspector_.steps(), false, thread,
                                breakpoint.is_temporary ? "" : "reached " + describe(breakpoint) + failure});
            }
            continue;
        }
        const std::string event = breakpoint.kind == Breakpoint::Kind::change
                                      ? find_change(breakpoint, last_values_[index])
                                      : find_access(breakpoint, transfers);
        if (!event.empty() && condition_holds(breakpoint, failure)) {
            const std::string cause = inspector_.has_one_pc() ? ", at " + inspector_.place_text({from}) : "";
            hits.push_back({breakpoint.number, inspector_.steps(), true, std::nullopt,
                            fmt::format("watchpoint {}: {}{}{}", breakpoint.number, event, cause, failure)});
        }
    }
}

} // namespace minuend::debug
