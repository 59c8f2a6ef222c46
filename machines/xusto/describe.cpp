#include "machines/xusto/describe.hpp"

#include "core/diagnostics.hpp"
#include "core/text/unicode.hpp"
#include "machines/xusto/stack.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::xusto {

namespace {

bool is_printable(Value value) {
    return value >= ' ' && value <= '~';
}

std::string describe_offset(Offset offset) {
    return fmt::format("({}, {})", offset.x, offset.y);
}

std::string describe_grid(const ProgramSpace& space) {
    std::string text;
    for (unsigned y = 0; y < space.height(); ++y) {
        text += fmt::format("{:5} |", y);
        for (unsigned x = 0; x < space.width(); ++x) {
            const Value low_byte = space.at(x, y) & 0xFF;
            text += is_printable(low_byte) ? static_cast<char>(low_byte) : '.';
        }
        text += "|\n";
    }
    return text;
}

} // namespace

std::string describe_point(Point point) {
    return fmt::format("({}, {})", point.x, point.y);
}

std::string describe_value(Value value) {
    return is_printable(value) ? fmt::format("'{}'", static_cast<char>(value)) : std::to_string(value);
}

std::string describe_look_alike(const ProgramSpace& space, Point first) {
    constexpr unsigned longest_character = 4;
    if (first.x != 0 && space.at(first.x - 1, first.y) < 0) {
        return ""; // It may be the middle of a character.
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
    const Cursor& cursor = registers.cursor;
    const std::string text = fmt::format(
        "xusto: flags   {:#04x}\nxusto: warp    {}\nxusto: portal  {}\nxusto: pointer {}\n"
        "xusto: vector  {}\nxusto: size    {} by {}\n",
        registers.flags(), describe_offset(cursor.warp), describe_point(registers.portal),
        describe_point(cursor.pointer), describe_offset(cursor.vector), space.width(), space.height());
    return text + (registers.has(flag::debug) ? "xusto: debug: the grid\n" + describe_grid(space) : "");
}

void describe_stack(const Stack& stack, const TraceSink& sink) {
    constexpr std::size_t piece_bytes = 1 << 16;
    std::string text = fmt::format("xusto: debug: the stack has depth {}\n", stack.depth());
    for (std::size_t index = stack.depth(); index-- > 0;) {
        const Value value = stack.items()[index];
        text += fmt::format("{:5} {:20}{}\n", index, value,
                            is_printable(value) ? " " + describe_value(value) : "");
        if (text.size() >= piece_bytes) {
            sink(text);
            text.clear();
        }
    }
    sink(text);
}

std::string describe_step(std::uint64_t number, Point place, Value cell, const Registers& after,
                          const Stack& stack) {
    constexpr std::size_t shown = 4;
    std::string text = fmt::format(
        "{:>10}  {:10} {:4} vector {:8} depth {}:{}", number, describe_point(place), describe_value(cell),
        describe_offset(after.cursor.vector), stack.depth(), stack.depth() > shown ? " ..." : "");
    for (const Value value : stack.items().last(std::min(shown, stack.depth()))) {
        text += fmt::format(" {}", value);
    }
    return text + '\n';
}

std::string describe_transfer(const Transfer& transfer) {
    return fmt::format("{:12}{:6} {:#07x} {}\n", "", name_of(transfer.kind), transfer.address,
                       static_cast<Value>(transfer.data));
}

} // namespace minuend::xusto
