#include "hdl/cosim/wrong_branch.hpp"

#include <fmt/core.h>

namespace minuend::hdl {
namespace {

/// Works out which instruction a core must have run to make a write.
class WriteTracer {
public:
    WriteTracer(const subleq::SubleqMachine& machine, const Checker& checker, const Transfer& write)
        : machine_(machine), spec_(machine.spec()), checker_(checker), write_(write) {}

    /// Whether the instruction at `pc` makes the write. A port's value is unknown, so any data will do.
    bool is_made_at(Address pc) const {
        const Address source = operand_address(pc, spec_.source);
        const Address target = operand_address(pc, spec_.target);
        if (operand_address(pc, spec_.result) != write_.address) {
            return false;
        }
        if (!is_storage(source) || !is_storage(target)) {
            return true;
        }
        return write_.data == ((checker_.word_at(target) - checker_.word_at(source)) & spec_.word_mask());
    }

private:
    bool is_storage(Address address) const {
        const Bus::Region* region = machine_.bus().region_at(address);
        return region != nullptr && region->storage != nullptr;
    }

    Address operand_address(Address pc, unsigned operand) const {
        const Word word = checker_.word_at(pc + operand * spec_.stride());
        Address address = spec_.round(word);
        if (spec_.relative) {
            address = (pc + (spec_.wrap ? address : sign_extend(address, spec_.shape.word_bits))) &
                      spec_.address_mask();
        }
        if (spec_.is_indirect(word)) {
            address = spec_.round(checker_.word_at(address));
        }
        return address > machine_.cpu().last_unwrapped() ? address % machine_.cpu().memory_length() : address;
    }

    const subleq::SubleqMachine& machine_;
    const subleq::Spec& spec_;
    const Checker& checker_;
    Transfer write_;
};

/// Where the core may have begun an instruction since the write before the branch's, the latest first: the
/// PCs that it has shown, or else the reads that a read of the next word goes with.
std::vector<Address> recent_places(const CoreLog& log, Address stride) {
    using Kind = CoreEvent::Kind;
    const std::vector<CoreEvent> events = log.last();
    std::vector<Address> pcs;
    std::vector<Address> reads;
    int writes = 0;
    for (auto event = events.rbegin(); event != events.rend() && writes < 3; ++event) {
        writes += event->kind == Kind::write ? 1 : 0;
        if (event->kind == Kind::pc) {
            pcs.push_back(event->address);
        } else if (event->kind == Kind::fetch || event->kind == Kind::read) {
            reads.push_back(event->address);
        }
    }
    if (pcs.empty()) {
        std::ranges::copy_if(reads, std::back_inserter(pcs),
                             [&](Address read) { return std::ranges::count(reads, read + stride) != 0; });
    }
    return pcs;
}

std::optional<Address> actual_successor(const subleq::SubleqMachine& machine, const Checker& checker,
                                        const ModelStep& branch, const Transfer& write) {
    const subleq::Cpu::Instruction& done = branch.instruction;
    const WriteTracer tracer(machine, checker, write);
    if (tracer.is_made_at(branch.next_pc)) {
        return std::nullopt;
    }
    const std::vector<Address> places = recent_places(checker.log(), machine.spec().stride());
    const auto was_visited = [&](Address pc) { return std::ranges::count(places, pc) != 0; };
    std::vector<Address> candidates = {done.pc + machine.spec().length(),
                                       done.addresses[machine.spec().branch]};
    if (!was_visited(branch.next_pc)) {
        candidates.insert(candidates.end(), places.begin(), places.end());
    }
    const auto found = std::ranges::find_if(
        candidates, [&](Address pc) { return (places.empty() || was_visited(pc)) && tracer.is_made_at(pc); });
    return found == candidates.end() ? std::nullopt : std::optional(*found);
}

} // namespace

std::optional<Difference> as_wrong_branch(const subleq::SubleqMachine& machine, const Checker& checker,
                                          const ModelStep& branch, const Difference& difference) {
    std::optional<Address> successor = difference.core_pc;
    if (!successor && difference.core_write) {
        successor = actual_successor(machine, checker, branch, *difference.core_write);
    }
    if (!successor) {
        return std::nullopt;
    }
    const subleq::Cpu::Instruction& done = branch.instruction;
    const Address following = done.pc + machine.spec().length();
    const auto describe = [&](Address pc, bool is_taken) {
        return fmt::format("{} {}", is_taken ? "branches to" : "goes on to", checker.hex(pc));
    };
    const bool is_other_way = *successor == (done.taken ? following : done.addresses[machine.spec().branch]);
    return Difference{.what = done.interrupted ? "the core does not enter the handler"
                              : !is_other_way  ? "the core branches to the wrong place"
                              : done.taken     ? "the core does not take the branch"
                                               : "the core takes the branch, and the model does not",
                      .model = describe(branch.next_pc, done.taken || done.interrupted),
                      .core = describe(*successor, *successor != following),
                      .instruction = branch.number};
}

} // namespace minuend::hdl
