#include "hdl/binding/bound_checker.hpp"

#include <algorithm>
#include <utility>

namespace minuend::hdl {

void BoundChecker::drive_memory() {
    for (std::size_t port = first_free_running_port(); port < read_pipelines_.size(); ++port) {
        in_pins_[in_pin::read_data(port)] = read_pipelines_[port].front();
    }
    if (!binding_.memory.request) {
        return;
    }
    // The request pin still has its value of the clock before.
    const bool holds = binding_.memory.is_four_phase && out_pins_[out_pin::request] != 0;
    if (in_pins_[in_pin::acknowledge] == 0 || !holds) {
        in_pins_[in_pin::acknowledge] = 0;
        in_pins_[in_pin::read_data(0)] = noise();
    }
    acknowledged_.reset();
}

/// Serves the ports that have no latency. True if that changed a pin.
bool BoundChecker::answer_reads_at_once() {
    bool has_changed = false;
    for (std::size_t port = first_free_running_port(); port < read_pipelines_.size(); ++port) {
        if (binding_.memory.read_ports[port].latency == 0 && out_pins_[out_pin::read_enable(port)] != 0) {
            const Word word = scoreboard_.word_at(address_on(out_pin::read_address(port)));
            has_changed = std::exchange(in_pins_[in_pin::read_data(port)], word) != word || has_changed;
        }
    }
    return has_changed;
}

Transfer BoundChecker::current_request() const {
    if (out_pins_[out_pin::write_enable] != 0) {
        return {address_on(out_pin::write_address), out_pins_[out_pin::write_data], TransferKind::write};
    }
    return {address_on(out_pin::read_address(0)), 0, TransferKind::source};
}

void BoundChecker::answer_request() {
    const auto describe_request = [&](const Transfer& request) {
        return request.is_write() ? Checker::describe(request) : "read of " + hex(request.address);
    };
    const bool requests = out_pins_[out_pin::request] != 0;
    const Transfer transfer = current_request();
    if (request_ && (!requests || transfer != request_->transfer)) {
        const Entry* oldest = scoreboard_.oldest();
        throw Difference{.what = "the core changes a request before it is acknowledged",
                         .model = "awaits the " + describe_request(request_->transfer),
                         .core = requests ? describe_request(transfer) : "no transfer",
                         .instruction = oldest != nullptr ? oldest->instruction : 0};
    }
    if (!requests || in_pins_[in_pin::acknowledge] != 0) {
        return;
    }
    if (!request_) {
        request_ = {transfer, binding_.memory.read_ports[0].latency + waits_at(transfer.address)};
    }
    if (request_->waits_left != 0) {
        return;
    }
    request_.reset();
    in_pins_[in_pin::acknowledge] = 1;
    if (!transfer.is_write()) {
        const Word word = in_pins_[in_pin::read_data(0)] = scoreboard_.take_word(transfer.address);
        log_.add({clock(), transfer.address, word, CoreEvent::Kind::read});
    }
    acknowledged_ = transfer;
    core_.settle();
}

std::optional<Transfer> BoundChecker::current_write() const {
    if (binding_.memory.request) {
        return acknowledged_ && acknowledged_->is_write() ? acknowledged_ : std::nullopt;
    }
    const bool writes = out_pins_[out_pin::write_enable] != 0 && in_pins_[in_pin::reset] == 0;
    return writes ? std::optional(current_request()) : std::nullopt;
}

void BoundChecker::sample_memory() {
    if (request_) {
        // A wait state does not count toward a hang.
        --request_->waits_left;
        --idle_clocks_;
    }
    for (std::size_t port = first_free_running_port(); port < read_pipelines_.size(); ++port) {
        sample_read_port(port);
    }
    if (const std::optional<Transfer> write = current_write()) {
        take_write(*write);
    }
}

void BoundChecker::sample_read_port(std::size_t port) {
    std::vector<Word>& pipeline = read_pipelines_[port];
    std::shift_left(pipeline.begin(), pipeline.end(), 1);
    if (out_pins_[out_pin::read_enable(port)] == 0) {
        return;
    }
    const Address address = address_on(out_pin::read_address(port));
    Word word = scoreboard_.word_at(address);
    const Collision collision = binding_.memory.collision;
    if (collision != Collision::old_data && binding_.memory.read_ports[port].latency != 0) {
        if (const std::optional<Transfer> write = current_write(); write && write->address == address) {
            word = collision == Collision::new_data ? write->data : noise();
        }
    }
    pipeline.back() = word;
    // A port that stays on one word is logged once.
    if (const Transfer read{address, word}; std::exchange(last_reads_[port], read) != read) {
        log_.add({clock(), address, word, CoreEvent::Kind::read});
    }
}

void BoundChecker::take_write(const Transfer& write) {
    log_.add({clock(), write.address, write.data, CoreEvent::Kind::write});
    if (scoreboard_.ignores_write(write.address)) {
        has_written_port_ = true;
        return;
    }
    const Entry* expected = scoreboard_.next(Route::write);
    if (expected == nullptr || expected->address != write.address || expected->data != write.data) {
        Difference difference = unexpected("the write differs", Checker::describe(write), Route::write);
        difference.core_write = scoreboard_.oldest() != nullptr ? std::optional(write) : std::nullopt;
        throw Difference(difference);
    }
    complete(*expected);
}

} // namespace minuend::hdl
