#include "machines/subleq/cpu/machine.hpp"

#include "core/archive.hpp"
#include "core/diagnostics.hpp"
#include "core/huge_pages.hpp"
#include "core/numbers.hpp"
#include "machines/subleq/cpu/describe.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::subleq {

namespace {

/// Refuses what the CPU and the devices cannot do together.
const Spec& checked_against(const Spec& spec, const Board& board) {
    const Settings& settings = board.description.cpu.settings;
    const Bus& bus = board.bus;
    if (spec.io_port) {
        const Bus::Region* region = bus.region_at(*spec.io_port);
        if (region == nullptr || region->storage != nullptr) {
            settings.map("io").fail(
                "at", fmt::format("no console or other port is mapped at {:#x}", *spec.io_port));
        }
    }
    if (spec.count_accesses && !bus.regions().empty() &&
        bus.regions().back().first + bus.regions().back().words - 1 >= AccessMap::max_words) {
        settings.fail("count_accesses", "count_accesses needs every device within the first 2^32 words");
    }
    // A late branch pointer is read after the store, too late for a fault, so every address must be mapped.
    std::uint64_t mapped = 0;
    for (const Bus::Region& region : bus.regions()) {
        mapped += region.first == mapped ? region.words : 0;
    }
    const bool has_gaps = !bus.regions().empty() && mapped <= bus.regions().back().first;
    if (spec.late_branch && spec.branch_pointer && (!spec.wrap || has_gaps)) {
        settings.fail("branch_pointer",
                      "branch_pointer with late_branch needs wrap, and a memory map with no gaps");
    }
    return spec;
}

/// Copies only the pages that hold something, so that the others stay unmapped. The source's pages are freed
/// along the way, so that a large image is never held twice.
void move_sparsely(std::span<std::uint8_t> from, std::uint8_t* to) {
    constexpr std::size_t page = 4096;
    const auto offset_in = [&](std::size_t unit, std::size_t at) {
        return reinterpret_cast<std::uintptr_t>(to + at) % unit;
    };
    const auto piece_at = [&](std::size_t at) {
        return from.subspan(at, std::min(page - offset_in(page, at), from.size() - at));
    };
    const auto holds_data = [&](std::size_t at) {
        return std::ranges::any_of(piece_at(at), [](std::uint8_t byte) { return byte != 0; });
    };
    for (std::size_t at = 0; at < from.size(); at += piece_at(at).size()) {
        if (offset_in(huge_page_bytes, at) == 0 && from.size() - at >= huge_page_bytes &&
            holds_data(at + huge_page_bytes / 2)) {
            discard_huge_pages(from.first(at).last(std::min(at, 2 * huge_page_bytes)));
            prefer_huge_pages(to + at, huge_page_bytes);
        }
        if (holds_data(at)) {
            std::ranges::copy(piece_at(at), to + at);
        }
    }
}

} // namespace

SubleqMachine::SubleqMachine(std::unique_ptr<Board> board)
    : Machine(std::move(board)), spec_(read_spec(description().cpu.settings)),
      cpu_(checked_against(spec_, this->board()), this->board()) {}

void SubleqMachine::load_cpu(Program& program) {
    const std::span<std::uint8_t> image = program.image;
    const unsigned word_bytes = spec_.shape.word_bytes();
    if (image.size() > dump_size()) {
        throw Error(fmt::format("{}: the image has {} bytes, but the memory of {} holds only {}",
                                program.name, with_commas(image.size()), description().name,
                                with_commas(dump_size())));
    }
    for (std::uint64_t at = 0; at < image.size();) {
        const Address address = at / word_bytes << spec_.shape.address_shift;
        const Bus::Region* region = bus().region_at(address);
        if (region != nullptr && region->storage != nullptr) {
            const auto piece = image.subspan(at, std::min(region->words * word_bytes, image.size() - at));
            move_sparsely(piece, region->storage);
            at += piece.size();
        } else if (image[at++] != 0 && address != spec_.io_port) {
            throw Error(fmt::format("{}: the image has data at {:#x}, where {} has no memory", program.name,
                                    address, description().name));
        }
    }
    cpu_.connect();
    cpu_.registers() = {};
    cpu_.go_to(spec_.start);
}

void SubleqMachine::serialize_cpu(Archive& archive) {
    cpu_.connect();
    cpu_.serialize(archive);
}

Stop SubleqMachine::run_traced(const Limits& limits, TraceLevel level, const TraceSink& sink) {
    state_changed(); // The chosen engine does not see these stores.
    for (;;) {
        if (const std::optional<Stop> stop = due_stop(limits)) {
            return *stop;
        }
        const std::uint64_t clock = counters().cycles;
        const Cpu::Tick tick = cpu_.tick();
        if (tick.stop) {
            return *tick.stop;
        }
        if (level == TraceLevel::transfers) {
            sink(describe_transfer(*this, clock, tick) + '\n');
        }
        if (tick.retired) {
            sink(describe_retired(*this) + '\n');
        }
    }
}

std::string SubleqMachine::fault() const {
    const Address pc = cpu_.registers().pc;
    const std::string operands = describe_operands(*this, pc);
    return fmt::format("instruction {} at {}{}: {}", with_commas(counters().instructions + 1),
                       describe_place(*this, pc), operands.empty() ? "" : " [" + operands + "]",
                       cpu_.fault_cause());
}

void SubleqMachine::report(Json& report) const {
    const Address pc = cpu_.registers().pc;
    // A relative branch can make the PC negative.
    report["pc"] = spec_.wrap ? Json(static_cast<std::int64_t>(pc)) : Json(pc);
    Json& state = report["state"] = Json::object();
    if (spec_.count_accesses) {
        state["bytes_accessed"] = cpu_.accesses().count() * spec_.shape.word_bytes();
    }
    for (const Bus::Slot& slot : bus().slots()) {
        if (slot.device->is_interrupt_vector()) {
            slot.device->inspect(state["timer"]);
        }
    }
}

} // namespace minuend::subleq
