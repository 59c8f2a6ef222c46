#include "hdl/binding/scoreboard.hpp"

#include "hdl/wiring.hpp"

#include <algorithm>
#include <utility>

namespace minuend::hdl {
namespace {

bool lists(const std::vector<Address>& addresses, Address address) {
    return std::ranges::find(addresses, address) != addresses.end();
}

} // namespace

Scoreboard::Scoreboard(const subleq::SubleqMachine& machine, const Binding& binding)
    : machine_(machine), has_input_handshake_(binding.input.ready) {
    for (const Bus::Slot& slot : machine.bus().slots()) {
        if (gives_input(slot) && binding.input.data) {
            input_ports_.push_back(slot.at);
        }
        if (takes_output(slot) && binding.output.data) {
            output_ports_.push_back(slot.at);
        }
        // With no input handshake, only its write shows that an instruction has used the input pins.
        const bool drops_writes = slot.type == "input_port" || slot.type == "halt";
        if (lists(output_ports_, slot.at) || (drops_writes && has_input_handshake_)) {
            ignored_ports_.push_back(slot.at);
        }
    }
}

void Scoreboard::clear() {
    entries_.clear();
    hidden_writes_.clear();
}

void Scoreboard::hide(const ModelStep& step) {
    std::ranges::copy_if(step.transfers(), std::back_inserter(hidden_writes_), &Transfer::is_write);
}

void Scoreboard::add(const ModelStep& step) {
    newest_ = step.number;
    bool has_stored = false;
    for (const ModelTransfer& transfer : step.transfers()) {
        // Memory itself tells what was fetched, unless a device has changed it since.
        const Bus::Region& region = *machine_.bus().region_at(transfer.address);
        if (transfer.kind == TransferKind::fetch && (region.storage == nullptr || region.device == nullptr)) {
            continue;
        }
        Entry entry{transfer, step.number};
        entry.is_port = region.storage == nullptr;
        if (transfer.is_write()) {
            entry.route = lists(output_ports_, transfer.address) ? Route::output : Route::write;
            entry.is_awaited = true;
            entry.is_interrupted = step.instruction.interrupted && !has_stored;
            entry.saves_pc = std::exchange(has_stored, true);
        } else if (transfer.kind != TransferKind::pointer && lists(input_ports_, transfer.address)) {
            entry.route = Route::input;
            entry.is_awaited = has_input_handshake_;
        }
        // Input to the I/O port itself has a second transfer, which takes no input.
        const bool is_void =
            transfer.kind == TransferKind::target && transfer.address == machine_.spec().io_port;
        if (!is_void && !(entry.route == Route::write && ignores_write(transfer.address))) {
            entries_.push_back(entry);
        }
    }
    drop_complete();
}

void Scoreboard::complete(const Entry& entry) {
    for (Entry& each : entries_) {
        if (&each == &entry) {
            each.is_done = true;
            break;
        }
        // A core has read an instruction's operands by the time that it stores the result.
        each.is_done = each.is_done || (entry.is_write() && !each.is_awaited);
    }
    drop_complete();
}

void Scoreboard::drop_complete() {
    const Entry* awaited = oldest();
    const auto first_kept = awaited == nullptr
                                ? entries_.end()
                                : std::ranges::find(entries_, awaited->instruction, &Entry::instruction);
    entries_.erase(entries_.begin(), first_kept);
}

const Scoreboard::Entry* Scoreboard::oldest() const {
    const auto found =
        std::ranges::find_if(entries_, [](const Entry& each) { return each.is_awaited && !each.is_done; });
    return found == entries_.end() ? nullptr : &*found;
}

const Scoreboard::Entry* Scoreboard::next(Route route) const {
    const auto found = std::ranges::find_if(
        entries_, [&](const Entry& each) { return each.route == route && !each.is_done; });
    return found == entries_.end() ? nullptr : &*found;
}

const Scoreboard::Entry* Scoreboard::next_at(Address address) const {
    const auto found = std::ranges::find_if(entries_, [&](const Entry& each) {
        return each.address == address && !each.is_done && (each.route == Route::read || !each.is_port);
    });
    return found == entries_.end() ? nullptr : &*found;
}

std::optional<Word> Scoreboard::input_beyond(const ModelStep& step, Word mask) const {
    for (const ModelTransfer& transfer : step.transfers()) {
        if (transfer.data > mask && !transfer.is_write() && lists(input_ports_, transfer.address)) {
            return transfer.data;
        }
    }
    return std::nullopt;
}

Word Scoreboard::word_at(Address address) const {
    if (const Entry* entry = next_at(address)) {
        return entry->is_write() ? entry->overwritten : entry->data;
    }
    const auto hidden = std::ranges::find(hidden_writes_, address, &Transfer::address);
    return hidden != hidden_writes_.end() ? hidden->overwritten : machine_.bus().peek(address).value_or(0);
}

Word Scoreboard::take_word(Address address) {
    const Word word = word_at(address);
    if (const Entry* entry = next_at(address); entry != nullptr && entry->route == Route::read) {
        complete(*entry);
    }
    return word;
}

bool Scoreboard::ignores_write(Address address) const {
    return lists(ignored_ports_, address);
}

} // namespace minuend::hdl
