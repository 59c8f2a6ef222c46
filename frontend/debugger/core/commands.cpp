#include "core/error.hpp"
#include "core/files.hpp"
#include "core/picture.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cli/output_paths.hpp"
#include "frontend/debugger/core/reports.hpp"
#include "frontend/debugger/core/shell.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>

namespace minuend::debug {

namespace {

constexpr std::uint64_t most_shown_words = 65536;

/// Returns `argument` after checking that nothing follows it, so a bad command changes nothing.
template <typename Argument>
Argument last(Arguments& arguments, Argument argument) {
    arguments.expect_end();
    return argument;
}

std::string path_argument(Arguments& arguments) {
    std::string_view path = arguments.rest();
    if (path.size() >= 2 && path.front() == '"' && path.back() == '"') {
        path = path.substr(1, path.size() - 2);
    }
    refuse_if(path.empty(), "name a file");
    return std::string(path);
}

// Execution

template <void (Debugger::*Command)(std::uint64_t)>
void with_count(Shell& shell, Arguments& arguments) {
    (shell.debugger().*Command)(last(arguments, arguments.count(1)));
}

void go_to_step(Shell& shell, Arguments& arguments) {
    const History& history = shell.debugger().history();
    const Value step = arguments.accept("start") ? static_cast<Value>(history.start())
                       : arguments.accept("end") ? static_cast<Value>(history.present())
                                                 : arguments.value().value();
    shell.debugger().go_to(std::max<Value>(last(arguments, step), 0));
}

void forget_future(Shell& shell) {
    shell.debugger().change([] {}, false);
    shell.print("this moment is now the present\n");
}

// Breakpoints and watchpoints

void add_with_condition(Shell& shell, Arguments& arguments, Breakpoint breakpoint) {
    if (arguments.accept("if")) {
        breakpoint.condition = arguments.value();
    }
    arguments.expect_end();
    BreakpointSet& breakpoints = shell.debugger().breakpoints();
    shell.print(breakpoints.describe(breakpoints.add(std::move(breakpoint))) + '\n');
}

void add_breakpoint(Shell& shell, Arguments& arguments) {
    Breakpoint breakpoint;
    if (!arguments.sees("if")) {
        breakpoint.place = arguments.at_end() ? CodeLocation{shell.inspector().pc()} : arguments.place();
    }
    add_with_condition(shell, arguments, std::move(breakpoint));
}

template <Breakpoint::Kind Kind>
void add_watchpoint(Shell& shell, Arguments& arguments) {
    Breakpoint breakpoint{.kind = Kind};
    breakpoint.watched = Kind == Breakpoint::Kind::change ? arguments.lone_register() : nullptr;
    if (breakpoint.watched != nullptr) {
        breakpoint.watched->shown();
    } else {
        // Brackets name the word itself, as they do after `print`.
        const bool names_word = arguments.sees("[") && Arguments(arguments).value().address;
        const Address address = names_word ? arguments.value().address() : arguments.address();
        shell.inspector().load(address);
        const Bus& bus = shell.inspector().machine().bus();
        const bool is_port = bus.region_at(address)->storage == nullptr && shell.inspector().axes() == 0;
        refuse_if(Kind == Breakpoint::Kind::change && is_port,
                  "a port holds no value that could change; use watch-read or watch-write");
        breakpoint.place = CodeLocation{address & ~low_bits(bus.shape().address_shift)};
        breakpoint.words = arguments.count(1, Breakpoint::max_words);
    }
    add_with_condition(shell, arguments, std::move(breakpoint));
}

/// The numbers in the arguments, or all breakpoints' if there are none.
std::set<unsigned> breakpoint_numbers(Shell& shell, Arguments& arguments) {
    BreakpointSet& breakpoints = shell.debugger().breakpoints();
    std::set<unsigned> numbers;
    while (!arguments.at_end()) {
        numbers.insert(breakpoints.get(arguments.count(1)).number);
    }
    if (numbers.empty()) {
        std::ranges::transform(breakpoints.all(), std::inserter(numbers, numbers.end()), &Breakpoint::number);
    }
    return numbers;
}

void delete_breakpoints(Shell& shell, Arguments& arguments) {
    for (const unsigned number : breakpoint_numbers(shell, arguments)) {
        shell.debugger().breakpoints().remove(number);
    }
}

template <bool Enabled>
void enable_breakpoints(Shell& shell, Arguments& arguments) {
    for (const unsigned number : breakpoint_numbers(shell, arguments)) {
        shell.debugger().breakpoints().enable(number, Enabled);
    }
}

// Reading and changing state

void print_value(Shell& shell, const Expression& expression) {
    shell.print(fmt::format("{} = {}\n", expression.text, value_text(shell.inspector(), expression)));
}

void add_display(Shell& shell, Arguments& arguments) {
    const Expression expression = last(arguments, arguments.value());
    print_value(shell, expression);
    shell.displays().push_back(expression);
}

void assign(Shell& shell, Arguments& arguments) {
    const Expression target = arguments.value();
    if (!target.address && (target.named == nullptr || !target.named->set)) {
        throw Error(target.named != nullptr ? fmt::format("{} cannot be set", target.text)
                                            : "set takes a symbol, a register or [ADDRESS] before the '='");
    }
    refuse_if(!arguments.accept("="), "expected '=' and a value after {}", target.text);
    const std::string_view type = arguments.type_prefix();
    const bool takes_place = target.named != nullptr && target.named->name == "pc";
    const Value value =
        last(arguments, takes_place ? static_cast<Value>(shell.inspector().on_bus(arguments.place()))
                                    : arguments.value().value());
    const History& history = shell.debugger().history();
    const std::uint64_t future = history.present() - history.now();
    shell.debugger().change([&] {
        if (target.address) {
            shell.inspector().store(target.address(), value, type);
        } else {
            target.named->set(value, type);
        }
    });
    print_value(shell, target);
    if (future != 0) {
        shell.print("this moment is now the present; the input that followed it will be given again\n");
    }
}

void show_memory(Shell& shell, Arguments& arguments) {
    const Address from = arguments.address();
    shell.print(
        memory_report(shell.inspector(), from, last(arguments, arguments.count(16, most_shown_words))));
}

void list_source(Shell& shell, Arguments& arguments) {
    const Inspector& inspector = shell.inspector();
    const Location* middle = inspector.source();
    if (!arguments.at_end()) {
        const Address address = inspector.on_bus(last(arguments, arguments.place()));
        middle = nullptr;
        for (const SourceLine& line : inspector.program().lines) {
            middle = inspector.locate(line.address) <= address ? &line.location : middle;
        }
    }
    if (middle == nullptr || !middle->source) {
        throw Error("no source is known for that place; 'disassemble' shows the code");
    }
    shell.print(source_report(shell.debugger(), *middle));
}

void show_code(Shell& shell, Arguments& arguments) {
    const Inspector& inspector = shell.inspector();
    const Address from = arguments.at_end() ? inspector.pc() : inspector.on_bus(arguments.place());
    shell.print(code_report(shell.debugger(), from, last(arguments, arguments.count(8, most_shown_words))));
}

void choose_organism(Shell& shell, Arguments& arguments) {
    if (arguments.at_end() || shell.inspector().has_one_pc()) {
        shell.print(shell.inspector().threads_report());
        return;
    }
    shell.inspector().select(last(arguments, arguments.value().value()));
    shell.print(shell.inspector().view());
}

// Input, output and files

void show_output(Shell& shell) {
    const std::string_view text = shell.debugger().history().host().output().text();
    shell.print(fmt::format("{}{}", text, text.empty() || text.ends_with('\n') ? "" : "\n"));
}

void save_snapshot(Shell& shell, Arguments& arguments) {
    const std::string path = path_argument(arguments);
    shell.save(path);
    shell.print(fmt::format("saved {}\n", path));
}

void save_screen(Shell& shell, Arguments& arguments) {
    const std::string path = path_argument(arguments);
    const Device* display = shell.inspector().machine().display();
    if (display == nullptr) {
        throw Error("this machine has no screen");
    }
    check_screenshot_path(shell.files(), path);
    Picture picture;
    display->draw(picture);
    write_file(path, encode_png(picture));
    shell.print(fmt::format("saved {}\n", path));
}

constexpr std::string_view syntax_help =
    "A PLACE is a symbol, an address, FILE:LINE or :LINE; on a grid, X,Y.\n"
    "A VALUE is an integer expression. A symbol gives its word, &symbol its address, and [VALUE] the word "
    "there.\n"
    "An empty line repeats a step, and any unambiguous start of a command will do.\n";

void show_help(Shell& shell, Arguments& arguments) {
    const std::string_view topic = arguments.rest();
    const ShellCommand* only = topic.empty() ? nullptr : &find_shell_command(topic);
    std::string text;
    for (const ShellCommand& command : shell_commands()) {
        if (only == nullptr || only == &command) {
            text += fmt::format("{:3}{:36} {}\n", command.alias,
                                fmt::format("{} {}", command.name, command.usage), command.help);
        }
    }
    shell.print(text + std::string(syntax_help));
}

/// A command with no arguments.
template <auto Action>
void plain(Shell& shell, Arguments& arguments) {
    arguments.expect_end();
    Action(shell);
}

constexpr ShellCommand command_table[] = {
    {"step", "s", "[N]", "Run one instruction (Evochora: one tick), or N", with_count<&Debugger::run>, true},
    {"next", "n", "", "Run to another line of source",
     plain<[](Shell& s) { s.debugger().run_to_next_line(); }>, true},
    {"clock", "", "[N]", "Run one clock, or N, showing the bus", with_count<&Debugger::clock>, true},
    {"continue", "c", "", "Run to a breakpoint or watchpoint", plain<[](Shell& s) { s.debugger().run(); }>,
     true},
    {"until", "u", "PLACE", "Run to a place",
     [](Shell& s, Arguments& a) { s.debugger().run_to(last(a, a.place())); }},
    {"reverse-step", "rs", "[N]", "Go back one instruction, or N", with_count<&Debugger::step_back>, true},
    {"reverse-clock", "", "[N]", "Go back one clock, or N", with_count<&Debugger::clock_back>, true},
    {"reverse-continue", "rc", "", "Run back to a breakpoint or watchpoint",
     plain<[](Shell& s) { s.debugger().run_back(); }>, true},
    {"goto", "", "N|start|end", "Go to an instruction count, past or future", go_to_step},
    {"history", "", "", "Show how far back the history reaches",
     plain<[](Shell& s) { s.print(history_report(s.debugger())); }>},
    {"forget", "", "", "Forget what followed this moment, with its input", plain<forget_future>},

    {"break", "b", "[PLACE] [if VALUE]", "Stop at a place, or wherever a condition holds", add_breakpoint},
    {"watch", "w", "PLACE [N] [if VALUE]", "Stop when a word, one of N, or a register changes",
     add_watchpoint<Breakpoint::Kind::change>},
    {"watch-read", "", "PLACE [N] [if VALUE]", "Stop when a word or a port is read as data",
     add_watchpoint<Breakpoint::Kind::read>},
    {"watch-write", "", "PLACE [N] [if VALUE]", "Stop when a word or a port is written",
     add_watchpoint<Breakpoint::Kind::write>},
    {"breakpoints", "", "", "List the breakpoints and watchpoints",
     plain<[](Shell& s) { s.print(breakpoints_report(s.debugger().breakpoints())); }>},
    {"delete", "d", "[N]...", "Remove those with these numbers, or all", delete_breakpoints},
    {"disable", "", "[N]...", "Switch them off", enable_breakpoints<false>},
    {"enable", "", "[N]...", "Switch them on", enable_breakpoints<true>},

    {"print", "p", "VALUE", "Show a value",
     [](Shell& s, Arguments& a) { print_value(s, last(a, a.value())); }},
    {"display", "", "VALUE", "Show a value at every stop", add_display},
    {"undisplay", "", "", "Stop showing those", plain<[](Shell& s) { s.displays().clear(); }>},
    {"set", "", "NAME = VALUE", "Change a word or a register", assign},
    {"memory", "x", "PLACE [N]", "Show 16 words, or N", show_memory},
    {"registers", "r", "", "Show the registers and named words",
     plain<[](Shell& s) { s.print(registers_report(s.inspector())); }>},
    {"where", "", "", "Show the moment and the next instruction", plain<[](Shell& s) { s.show_position(); }>},
    {"list", "l", "[PLACE]", "Show the source", list_source},
    {"disassemble", "", "[PLACE [N]]", "Show 8 instructions, or N", show_code},
    {"view", "v", "", "Show the memory, the grid and stack, or the organism",
     plain<[](Shell& s) { s.print(s.inspector().view()); }>},
    {"organism", "o", "[ID]", "List the organisms, or select one", choose_organism},
    {"devices", "", "[NAME]", "Show the devices and their state",
     [](Shell& s, Arguments& a) { s.print(devices_report(s.inspector().machine(), a.rest())); }},
    {"symbols", "", "[TEXT]", "List the symbols, or those that hold TEXT",
     [](Shell& s, Arguments& a) { s.print(symbols_report(s.inspector(), a.rest())); }},

    {"input", "", "TEXT", "Give the guest a line of input",
     [](Shell& s, Arguments& a) { s.debugger().offer_input(std::string(a.rest()) + '\n'); }},
    {"output", "", "", "Show what the guest had printed by this moment", plain<show_output>},
    {"save", "", "FILE", "Write a snapshot of this moment", save_snapshot},
    {"screenshot", "", "FILE", "Write the screen as a PNG", save_screen},
    {"source", "", "FILE", "Carry out the commands in a file",
     [](Shell& s, Arguments& a) { s.enter_file(path_argument(a)); }},
    {"echo", "", "TEXT", "Print a line",
     [](Shell& s, Arguments& a) { s.print(std::string(a.rest()) + '\n'); }},
    {"help", "h", "[COMMAND]", "List the commands", show_help},
    {"quit", "q", "", "Leave", plain<[](Shell& s) { s.quit(); }>},
};

} // namespace

std::span<const ShellCommand> shell_commands() {
    return command_table;
}

} // namespace minuend::debug
