#include "machines/xusto/describe.hpp"

#include "core/diagnostics.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::xusto {

std::string describe_row(const ProgramSpace& space, unsigned y, unsigned width) {
    std::string text = "|";
    for (unsigned x = 0; x < width; ++x) {
        text += glyph_of(space.at(x, y));
    }
    return text + "|\n";
}

std::string describe_value(Value value) {
    return glyph_of(value) == value ? fmt::format("'{}'", static_cast<char>(value)) : std::to_string(value);
}

std::string describe_look_alike(const ProgramSpace& space, Point first) {
    constexpr unsigned longest_character = 4;
    if (first.x != 0 && space.at(first.x - 1, first.y) < 0) {
        return ""; // This cell may be in the middle of a multi-byte character.
    }
    std::string bytes;
    for (unsigned x = first.x; x < ProgramSpace::side && bytes.size() < longest_character; ++x) {
        bytes += static_cast<char>(space.at(x, first.y));
    }
    const std::string text = to_utf8(bytes);
    return space.at(first.x, first.y) < 0 && starts_with_look_alike(text) ? ": a " + describe_character(text)
                                                                          : "";
}

std::string describe_start(const Registers& registers, const ProgramSpace& space) {
    const InstructionPointer& ip = registers.ip;
    std::string text =
        fmt::format("xusto: flags   {:#04x}\nxusto: warp    {}\nxusto: portal  {}\nxusto: pointer {}\n"
                    "xusto: vector  {}\nxusto: size    {} by {}\n",
                    registers.flags(), describe_point(ip.warp), describe_point(registers.portal),
                    describe_point(ip.position), describe_point(ip.vector), space.width(), space.height());
    if (registers.has(flag::debug)) {
        text += "xusto: debug: the grid\n";
        for (unsigned y = 0; y < space.height(); ++y) {
            text += fmt::format("{:5} {}", y, describe_row(space, y, space.width()));
        }
    }
    return text;
}

void describe_stack(const Stack& stack, const TraceSink& sink) {
    constexpr std::size_t piece_bytes = 1 << 16;
    std::string text = fmt::format("xusto: debug: the stack has depth {}\n", stack.depth());
    for (std::size_t index = stack.depth(); index-- > 0;) {
        const Value value = stack.items()[index];
        text += fmt::format("{:5} {:20}{}\n", index, value,
                            glyph_of(value) == value ? " " + describe_value(value) : "");
        if (text.size() >= piece_bytes) {
            sink(text);
            text.clear();
        }
    }
    sink(text);
}

Cpu::Step trace_step(Cpu& cpu, std::vector<Transfer>* transfers, std::string& text) {
    constexpr std::size_t shown = 4;
    const InstructionPointer& ip = cpu.registers().ip;
    const Stack& stack = cpu.stack();
    const Point position = ip.position;
    const Value cell = cpu.space().at(position.x, position.y);
    const std::uint64_t number = cpu.board().counters.instructions + 1;
    const Cpu::Step step = cpu.step(transfers);
    if (cpu.board().counters.instructions != number) {
        return step;
    }
    text += fmt::format("{:>10}  {:10} {:4} vector {:8} depth {}:{}", number, describe_point(position),
                        describe_value(cell), describe_point(ip.vector), stack.depth(),
                        stack.depth() > shown ? " ..." : "");
    for (const Value value : stack.items().last(std::min(shown, stack.depth()))) {
        text += fmt::format(" {}", value);
    }
    text += '\n';
    return step;
}

std::string describe_transfer(const Transfer& transfer) {
    return fmt::format("{:12}{:6} {:#07x} {}\n", "", name_of(transfer.kind), transfer.address,
                       static_cast<Value>(transfer.data));
}

} // namespace minuend::xusto
