#include "hdl/cosim/checker.hpp"
#include "hdl/wiring.hpp"

#include <algorithm>
#include <utility>

namespace minuend::hdl {
namespace {

/// An instruction's effects are its writes and its data reads of ports. The core must make each once, in
/// order. It may read memory freely, and sees memory as its own writes have left it.
class InstructionChecker final : public Checker {
public:
    using Checker::Checker;

    void start() override {
        request_.reset();
        Checker::start();
    }

    void check(const ModelStep& step) override {
        if (step.faults() && !core_.has.fault) {
            return;
        }
        expected_.clear();
        std::ranges::copy_if(step.transfers(), std::back_inserter(expected_),
                             [&](const Transfer& each) { return is_effect(each); });
        has_written_ = false;
        std::uint64_t clocks = 0;
        do {
            if (out_.halted && !step.halts) {
                throw Difference{"the core halts too soon", "goes on", describe_core()};
            }
            if (clocks == options_.hang_clocks) {
                throw step.faults() ? missed_fault() : hang("an instruction retired");
            }
            clocks += serve_one_clock(step) ? 1 : 0;
        } while (!out_.retired && !out_.faulted);

        if (step.faults()) {
            if (!out_.faulted) {
                throw missed_fault();
            }
            check_stays_idle("faulted");
        } else {
            check_retirement(step);
        }
    }

    Word word_at(Address address) const override {
        for (const ModelTransfer& expected : expected_) {
            if (expected.is_write() && expected.address == address) {
                return expected.overwritten;
            }
        }
        return Checker::word_at(address);
    }

private:
    bool is_effect(const Transfer& transfer) const {
        const Bus::Region* region = machine_.bus().region_at(transfer.address);
        return transfer.is_write() ||
               (transfer.kind >= TransferKind::source && region != nullptr && region->storage == nullptr);
    }

    std::string describe_expected() const {
        return expected_.empty() ? "retires" : describe(expected_.front());
    }

    /// False for a wait state, which does not count toward a hang.
    bool serve_one_clock(const ModelStep& step) {
        if (request_ && !requests(*request_)) {
            throw Difference{"the core changes a request before it is acknowledged",
                             "awaits the " + describe(*request_), describe_core()};
        }
        if (!out_.requests()) {
            wait();
            return true;
        }
        if (!request_) {
            take_request();
        }
        if (waits_left_ != 0) {
            --waits_left_;
            wait();
            return false;
        }
        answer(*std::exchange(request_, std::nullopt), step);
        return true;
    }

    void take_request() {
        const auto kind = static_cast<TransferKind>(out_.kind);
        if (kind > TransferKind::write || out_.writes != (kind == TransferKind::write)) {
            throw Difference{"the kind does not fit the direction", "0 to 3 for a read, 4 for a write",
                             describe_core()};
        }
        request_ = {out_.address, out_.data, kind};
        waits_left_ = waits_at(out_.address);
    }

    void answer(const Transfer& request, const ModelStep& step) {
        const bool is_read_of_faulting_step =
            step.faults() && step.bus_refuses && is_effect(request) && !request.is_write();
        if (is_bus_error(machine_, request.address, request.kind) || is_read_of_faulting_step) {
            signal_bus_error();
        } else if (!is_effect(request)) {
            acknowledge({{request.address, memory_word(request, step), request.kind}});
        } else if (step.faults()) {
            throw missed_fault();
        } else {
            acknowledge(take_effect(request));
        }
    }

    /// The word that the core should read. The model is one instruction ahead, so its writes are undone here.
    Word memory_word(const Transfer& request, const ModelStep& step) const {
        for (const ModelTransfer& seen : step.transfers()) {
            if (has_written_ || seen.is_write()) {
                break;
            }
            if (seen.address == request.address && seen.kind == request.kind) {
                return seen.data;
            }
        }
        return word_at(request.address);
    }

    /// Port reads may come in either order, but all before the first write.
    ModelTransfer take_effect(const Transfer& request) {
        const auto last = request.is_write() && !expected_.empty() ? expected_.begin() + 1 : expected_.end();
        const auto found = std::find_if(expected_.begin(), last, [&](const ModelTransfer& expected) {
            return expected.address == request.address && expected.is_write() == request.is_write() &&
                   (!expected.is_write() || expected.data == request.data);
        });
        if (found == last) {
            if (!request.is_write()) {
                throw Difference{"the core reads a port once too often", describe_expected(),
                                 describe_core()};
            }
            log_.add({clock_, request.address, request.data, CoreEvent::Kind::write});
            throw Difference{.what = "the write differs",
                             .model = describe_expected(),
                             .core = describe_core(),
                             .core_write = request};
        }
        const ModelTransfer effect = *found;
        expected_.erase(found);
        has_written_ = has_written_ || effect.is_write();
        return effect;
    }

    void check_retirement(const ModelStep& step) {
        if (!out_.retired) {
            throw Difference{"the core faults, and the model does not", describe_expected(), "faulted"};
        }
        if (!expected_.empty()) {
            throw Difference{"the core retires too soon", describe_expected(), "retires"};
        }
        check_retire_port(step);
        if (!step.halts) {
            return;
        }
        for (std::uint64_t clocks = 0; !out_.halted; clocks += serve_one_clock(step) ? 1 : 0) {
            const bool acts = out_.requests() && out_.writes;
            if (acts || (out_.retired && clocks != 0) || clocks == options_.hang_clocks) {
                throw Difference{"the core does not halt", "halted", describe_core()};
            }
        }
        check_stays_idle("halted");
    }

    std::vector<ModelTransfer> expected_;
    bool has_written_ = false;
    std::optional<Transfer> request_; ///< may span two instructions
    std::uint64_t waits_left_ = 0;
};

} // namespace

std::unique_ptr<Checker> make_instruction_checker(const subleq::SubleqMachine& machine, Core& core,
                                                  const CheckOptions& options) {
    return std::make_unique<InstructionChecker>(machine, core, options);
}

} // namespace minuend::hdl
