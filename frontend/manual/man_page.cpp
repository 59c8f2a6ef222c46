#include "frontend/manual/manual.hpp"

#include <fmt/format.h>

namespace minuend::manual {
namespace {

constexpr std::string_view man_description = R"(.SH NAME
minuend \- a cycle\-level emulator for minimal computers
.SH SYNOPSIS
.B minuend
.I COMMAND
.RI [ ARGUMENTS ]
.SH DESCRIPTION
Minuend boots a machine that is described in YAML, runs it exactly and fast, and checks it clock by
clock against Verilog.
The built\-in descriptions and example programs are part of the binary;
.B minuend machines
lists the machines.
While a guest runs, standard output is the guest's alone.
Every command takes
.BR \-\-help .
.SH COMMANDS
)";

constexpr std::string_view man_ending = R"(.SH EXIT STATUS
.TP
.B 0
The guest halted, or a requested limit was reached.
A guest that gives an exit code of its own sets the status to that.
.TP
.B 1
A check failed.
.TP
.B 2
Bad usage or input, or an output could not be written.
.TP
.B 3
The guest faulted.
.SH FILES
.TP
.I share/minuend/
Under the installation's prefix: copies of the descriptions, the firmware and the Verilog, and the JSON Schemas.
.TP
.I share/doc/minuend/
The manual.
)";

std::string roff(std::string_view text) {
    std::string escaped = text.starts_with('.') ? "\\&" : "";
    for (const char letter : text) {
        switch (letter) {
        case '\\': escaped += "\\e"; break;
        case '-': escaped += "\\-"; break;
        case '\'': escaped += "\\(aq"; break;
        case '\n': escaped += ' '; break;
        default: escaped += letter;
        }
    }
    return escaped;
}

std::string man_synopsis(const Command& command) {
    std::string line = fmt::format("\\fBminuend {}\\fR [\\fIOPTIONS\\fR]", roff(command.name));
    for (const Option& option : command.options) {
        if (flags_of(option).empty()) {
            const std::string name =
                fmt::format("\\fI{}\\fR{}", roff(option.names), repeats(option) ? "..." : "");
            line += option.required ? " " + name : " [" + name + "]";
        }
    }
    return line;
}

std::string man_option(const Option& option) {
    std::string heading;
    for (const std::string& flag : flags_of(option)) {
        heading += fmt::format("{}\\fB{}\\fR", heading.empty() ? "" : ", ", roff(flag));
    }
    if (takes_value(option)) {
        heading += heading.empty() ? fmt::format("\\fI{}\\fR", roff(option.names))
                                   : fmt::format(" \\fI{}\\fR", roff(option.value_name));
    }
    const std::string choices = fmt::format(" One of: {}.", fmt::join(option.choices, ", "));
    return fmt::format(".TP\n{}\n{}{}{}\n", heading, roff(option.help), option.help.ends_with('.') ? "" : ".",
                       option.choices.empty() ? "" : roff(choices));
}

} // namespace

std::vector<std::string> flags_of(const Option& option) {
    std::vector<std::string> flags;
    for (std::string_view rest = option.names; rest.starts_with('-');) {
        flags.emplace_back(rest.substr(0, rest.find(',')));
        rest.remove_prefix(std::min(flags.back().size() + 1, rest.size()));
    }
    return flags;
}

std::string man_page(const std::vector<Command>& commands) {
    std::string page = ".TH MINUEND 1 \"\" \"Minuend " MINUEND_VERSION "\" \"User Commands\"\n.nh\n.ad l\n";
    page += man_description;
    for (const Command& command : commands) {
        page += fmt::format(".SS {}\n{}\n.PP\n{}.\n", roff(command.name), man_synopsis(command),
                            roff(command.summary));
        for (const Option& option : command.options) {
            page += man_option(option);
        }
        page += ".PP\n.EX\n";
        for (const std::string& example : command.examples) {
            page += roff(example) + '\n';
        }
        page += ".EE\n";
    }
    return page + std::string(man_ending);
}

} // namespace minuend::manual
