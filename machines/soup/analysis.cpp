#include "machines/soup/analysis.hpp"

#include "core/types.hpp"

#include <algorithm>
#include <bit>
#include <fmt/format.h>

namespace minuend::soup {
namespace {

constexpr unsigned data_row_bytes = 16;

std::string hex_bytes(const Tape& tape, unsigned first, unsigned count) {
    return fmt::format(" {:02x}", fmt::join(std::span(tape).subspan(first, count), " "));
}

std::string describe_branch(Dialect dialect, const Tape& tape, unsigned pc, unsigned cell) {
    if (dialect == Dialect::pointer_branch) {
        return fmt::format("; if <= 0 goto [{}]", cell);
    }
    const unsigned target = branch_target(dialect, pc, tape[cell]);
    if (target == pc + width_of(dialect)) {
        return "";
    }
    return is_running(dialect, target) ? fmt::format("; if <= 0 goto {}", target) : "; if <= 0 halt";
}

std::string describe_instruction(Dialect dialect, const Tape& tape, unsigned pc) {
    const Operands operands = decode(dialect, tape.data(), pc);
    const std::string operation =
        operands.result == operands.minuend
            ? fmt::format("[{}] -= [{}]", operands.result, operands.subtrahend)
            : fmt::format("[{}] = [{}] - [{}]", operands.result, operands.minuend, operands.subtrahend);
    return operation + describe_branch(dialect, tape, pc, branch_cell(dialect, tape.data(), pc));
}

std::array<bool, tape_bytes> executed_offsets(Dialect dialect, const Tape& start) {
    Tape tape = start;
    std::array<bool, tape_bytes> executed{};
    for (unsigned steps = 0, pc = 0; steps < step_limit && is_running(dialect, pc); ++steps) {
        executed[pc] = true;
        pc = step(dialect, tape, pc);
    }
    return executed;
}

} // namespace

std::vector<CommonProgram> most_common(std::span<const std::uint8_t> soup, std::size_t count) {
    const auto text_of = [&](std::size_t program) {
        return as_text(soup.subspan(program * program_bytes, program_bytes));
    };
    // An open-addressing table of each distinct program's first copy; std::unordered_map is 5 times slower.
    constexpr std::uint32_t vacant = ~0U;
    std::vector<std::uint32_t> copies(soup.size() / program_bytes);
    std::vector<std::uint32_t> firsts(std::bit_ceil(2 * copies.size()), vacant);
    for (std::uint32_t program = 0; program < copies.size(); ++program) {
        std::size_t slot = std::hash<std::string_view>()(text_of(program)) & (firsts.size() - 1);
        while (firsts[slot] != vacant && text_of(firsts[slot]) != text_of(program)) {
            slot = (slot + 1) & (firsts.size() - 1);
        }
        firsts[slot] = std::min(firsts[slot], program);
        ++copies[firsts[slot]];
    }
    std::erase(firsts, vacant);
    const auto chosen = firsts.begin() + std::min(count, firsts.size());
    std::partial_sort(firsts.begin(), chosen, firsts.end(), [&](std::uint32_t left, std::uint32_t right) {
        return copies[left] != copies[right] ? copies[left] > copies[right] : left < right;
    });
    std::vector<CommonProgram> common;
    for (const std::uint32_t first : std::span(firsts.begin(), chosen)) {
        common.push_back({first, copies[first]});
    }
    return common;
}

std::string disassemble(Dialect dialect, std::span<const std::uint8_t> program) {
    Tape tape{};
    std::ranges::copy(program.first(program_bytes), tape.begin());
    const auto executed = executed_offsets(dialect, tape);
    std::string text;
    unsigned shown = 0; // instructions may overlap; data is whatever none of them covers
    for (unsigned at = 0; at < program_bytes; ++at) {
        if (executed[at]) {
            const std::string bytes = hex_bytes(tape, at, std::min(width_of(dialect), program_bytes - at));
            text += fmt::format("{:4}:{:<12}  {}\n", at, bytes, describe_instruction(dialect, tape, at));
            shown = at + width_of(dialect);
        } else if (at >= shown) {
            const unsigned most = std::min(at + data_row_bytes, program_bytes);
            shown = std::find(&executed[at], &executed[most], true) - executed.data();
            text += fmt::format("{:4}:{}\n", at, hex_bytes(tape, at, shown - at));
        }
    }
    return text;
}

} // namespace minuend::soup
