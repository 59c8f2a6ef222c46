#include "core/irq.hpp"

#include "core/machine.hpp"

#include <algorithm>

namespace minuend {

namespace {

// In the order of CpuInput.
constexpr std::array<std::string_view, 3> cpu_input_names = {"none", "interrupt", "halt"};

CpuInput cpu_input_named(std::string_view name) {
    return static_cast<CpuInput>(std::ranges::find(cpu_input_names, name) - cpu_input_names.begin());
}

} // namespace

Key irq_key(CpuInput fallback, std::string name) {
    return {.name = std::move(name),
            .type = Key::Type::choice,
            .help = "The CPU input that its output drives",
            .fallback = std::string(cpu_input_names[static_cast<std::size_t>(fallback)]),
            .choices = {cpu_input_names.begin(), cpu_input_names.end()}};
}

IrqLine::IrqLine(Board& board, CpuInput input) : inputs_(board.cpu_inputs), input_(input) {
    if (input != CpuInput::none) {
        inputs_.wired.push_back(input);
    }
}

IrqLine::IrqLine(Board& board, const Settings& settings, std::string_view key)
    : IrqLine(board, cpu_input_named(settings.text(key))) {}

} // namespace minuend
