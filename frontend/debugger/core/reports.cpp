#include "frontend/debugger/core/reports.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/registry.hpp"
#include "frontend/terminal/wording.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::debug {

namespace {

constexpr std::size_t report_columns = 100;
constexpr std::size_t most_listed = 100;

std::string_view margin_mark(bool is_current, bool has_breakpoint) {
    return is_current ? (has_breakpoint ? "*>" : "=>") : (has_breakpoint ? "* " : "  ");
}

std::string trimmed_line(std::string line) {
    line.erase(line.find_last_not_of(' ') + 1);
    return line + '\n';
}

std::string in_columns(const std::vector<std::pair<std::string, std::string>>& pairs) {
    std::size_t name_width = 0;
    std::size_t value_width = 0;
    for (const auto& [name, value] : pairs) {
        name_width = std::max(name_width, name.size());
        value_width = std::max(value_width, value.size());
    }
    const std::size_t columns = std::max<std::size_t>(1, report_columns / (name_width + value_width + 4));
    const std::size_t rows = (pairs.size() + columns - 1) / columns;
    std::string text;
    for (std::size_t row = 0; row < rows; ++row) {
        std::string line;
        for (std::size_t index = row; index < pairs.size(); index += rows) {
            line += fmt::format("{:{}} {:{}}   ", pairs[index].first, name_width, pairs[index].second,
                                value_width);
        }
        text += trimmed_line(line);
    }
    return text;
}

std::string device_line(const Bus& bus, const Bus::Slot& slot) {
    const std::uint64_t words = slot.device->words();
    const std::string range = words == 0   ? ""
                              : words == 1 ? fmt::format("{:#x}", slot.at)
                                           : fmt::format("{:#x}-{:#x}", slot.at,
                                                         slot.at + (words << bus.shape().address_shift) - 1);
    std::string line = fmt::format("{:9} {:13} {:21}", slot.name, slot.type, range);
    Json state = Json::object();
    slot.device->inspect(state);
    for (const auto& item : state.items()) {
        const Json& value = item.value();
        line +=
            fmt::format(" {}={}", item.key(), value.is_string() ? value.get<std::string>() : value.dump());
    }
    return trimmed_line(line);
}

} // namespace

std::string_view without_indent(std::string_view line) {
    return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

std::string location_text(const Location& location) {
    return fmt::format("{}:{}", file_name_of(location.source->name()), location.line);
}

std::string time_text(Debugger& debugger) {
    const Inspector& inspector = debugger.inspector();
    const History& history = debugger.history();
    const std::uint64_t cycles = inspector.machine().counters().cycles;
    std::string text = fmt::format("{} {}", inspector.unit(), with_commas(history.now()));
    if (cycles != history.now()) {
        text += ", cycle " + with_commas(cycles);
    }
    if (!inspector.between_steps()) {
        text += ", part of the way through the next";
    }
    if (history.present() != history.now()) {
        text += fmt::format(" ({} before the present)", with_commas(history.present() - history.now()));
    }
    return text;
}

std::string position_report(Debugger& debugger) {
    const Inspector& inspector = debugger.inspector();
    std::string text = time_text(debugger) + inspector.thread_label() + '\n';
    if (inspector.ending() == Stop::halted) {
        return text;
    }
    if (const Location* at = inspector.source()) {
        text += fmt::format("   {}  {}\n", location_text(*at), without_indent(at->source->line(at->line)));
    }
    const std::vector<CodeLine> next = inspector.disassemble(inspector.pc(), 1);
    return text + fmt::format("=> {}  {}\n", inspector.place_text({inspector.pc()}),
                              next.empty() ? "outside memory" : next.front().text);
}

std::string history_report(Debugger& debugger) {
    const History& history = debugger.history();
    return fmt::format("from {} {} to {}, now at {}\ncheckpoints: {}, memory: {} of at most {}\n",
                       debugger.inspector().unit(), with_commas(history.start()),
                       with_commas(history.present()), with_commas(history.now()), history.checkpoint_count(),
                       format_bytes(history.bytes()), format_bytes(history.max_bytes()));
}

std::string breakpoints_report(const BreakpointSet& breakpoints) {
    std::string text;
    for (const Breakpoint& breakpoint : breakpoints.all()) {
        text +=
            fmt::format("{}{}{}\n", breakpoints.describe(breakpoint), breakpoint.enabled ? "" : ", disabled",
                        breakpoint.hits == 0 ? "" : fmt::format(", hits: {}", with_commas(breakpoint.hits)));
    }
    return text.empty() ? "there are no breakpoints or watchpoints\n" : text;
}

std::string value_text(const Inspector& inspector, const Expression& expression) {
    if (expression.named != nullptr && expression.named->text) {
        return expression.named->text();
    }
    const Value value = expression.value();
    const std::string number = std::to_string(value);
    if (expression.address) {
        if (std::string text = inspector.word_text(inspector.load(expression.address())); text != number) {
            return text.find(number) == std::string::npos ? fmt::format("{} ({})", number, text) : text;
        }
    }
    const unsigned bits = inspector.machine().bus().shape().word_bits;
    const auto word = static_cast<Word>(value);
    return value >= 0 && value <= 9
               ? number
               : fmt::format("{} ({:#x})", value,
                             sign_extend(word, bits) == value ? word & low_bits(bits) : word);
}

std::string registers_report(const Inspector& inspector) {
    std::vector<std::pair<std::string, std::string>> registers;
    for (const Register& known : inspector.registers()) {
        registers.emplace_back(known.name, known.shown());
    }
    std::vector<std::pair<std::string, std::string>> words;
    for (const Symbol& symbol : inspector.named_words()) {
        if (const std::optional<Word> word = inspector.machine().bus().peek(symbol.address)) {
            words.emplace_back(symbol.name, inspector.word_text(*word));
        }
    }
    return in_columns(registers) + in_columns(words);
}

std::string memory_report(const Inspector& inspector, Address from, std::uint64_t words) {
    const Bus& bus = inspector.machine().bus();
    const unsigned shift = bus.shape().address_shift;
    std::vector<std::string> cells;
    std::size_t width = 1;
    while (cells.size() < words) {
        const std::optional<Word> word = bus.peek(from + (cells.size() << shift));
        if (!word) {
            break;
        }
        width = std::max(width, cells.emplace_back(inspector.word_text(*word)).size());
    }
    const std::size_t per_row = width <= 4 ? 16 : width <= 9 ? 8 : 4;
    const std::size_t label_width = inspector.address_text(from + (cells.size() << shift)).size();
    std::string text;
    for (std::size_t index = 0; index < cells.size(); ++index) {
        if (index % per_row == 0) {
            text += fmt::format("{:>{}}:", inspector.address_text(from + (index << shift)), label_width);
        }
        const bool ends_row = (index + 1) % per_row == 0 || index + 1 == cells.size();
        text += fmt::format(" {:>{}}{}", cells[index], width, ends_row ? "\n" : "");
    }
    return text;
}

std::vector<std::uint32_t> lines_with_breakpoints(Debugger& debugger, const Source& source) {
    std::vector<std::uint32_t> marked;
    for (const SourceLine& line : debugger.inspector().program().lines) {
        if (line.location.source == source &&
            debugger.breakpoints().has_breakpoint_at(debugger.inspector().locate(line.address))) {
            marked.push_back(line.location.line);
        }
    }
    return marked;
}

std::string source_report(Debugger& debugger, const Location& middle) {
    constexpr std::uint32_t reach = 5;
    const Location* current = debugger.inspector().source();
    const std::vector<std::uint32_t> marked = lines_with_breakpoints(debugger, middle.source);
    std::string text;
    const std::uint32_t last = std::min(middle.line + reach, middle.source->line_count());
    for (std::uint32_t line = std::max(middle.line, reach + 1) - reach; line <= last; ++line) {
        const bool is_current =
            current != nullptr && current->source == middle.source && current->line == line;
        text += trimmed_line(fmt::format("{} {:4}  {}",
                                         margin_mark(is_current, std::ranges::count(marked, line) != 0), line,
                                         middle.source->line(line)));
    }
    return text;
}

std::string code_report(Debugger& debugger, Address from, std::size_t count) {
    const Inspector& inspector = debugger.inspector();
    const std::vector<CodeLine> lines = inspector.disassemble(from, count);
    std::size_t width = 0;
    for (const CodeLine& line : lines) {
        width = std::max(width, inspector.place_text({line.address}).size());
    }
    std::string text;
    for (const CodeLine& line : lines) {
        text += fmt::format("{} {:{}}  {}\n",
                            margin_mark(line.address == inspector.pc(),
                                        debugger.breakpoints().has_breakpoint_at(line.address)),
                            inspector.place_text({line.address}), width, line.text);
    }
    return text.empty() ? "no whole instruction lies there\n" : text;
}

std::string symbols_report(const Inspector& inspector, std::string_view part) {
    std::vector<std::pair<std::string, std::string>> found;
    std::size_t total = 0;
    for (const Symbol& symbol : inspector.symbols().all()) {
        if (symbol.name.find(part) != std::string::npos && ++total <= most_listed) {
            found.emplace_back(symbol.name, inspector.address_text(inspector.locate(symbol.address)));
        }
    }
    if (total > most_listed) {
        return in_columns(found) + fmt::format("and {} more\n", with_commas(total - most_listed));
    }
    return found.empty() ? "there are no such symbols\n" : in_columns(found);
}

std::string devices_report(const Machine& machine, std::string_view name) {
    const Bus& bus = machine.bus();
    std::string text;
    for (const Bus::Slot& slot : bus.slots()) {
        text += name.empty() || slot.name == name ? device_line(bus, slot) : "";
    }
    if (text.empty()) {
        throw Error(fmt::format("there is no device '{}'{}", name, suggestion(name, names_of(bus.slots()))));
    }
    return text;
}

} // namespace minuend::debug
