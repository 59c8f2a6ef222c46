#include "frontend/cli/command_line.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/registry.hpp"
#include "core/text/printable.hpp"
#include "frontend/cli/failures.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdio>
#include <cstring>
#include <fmt/core.h>

namespace minuend {

namespace {

void store(std::string& target, const std::string& text) {
    refuse_if(text.empty(), "the value is empty");
    target = text;
}

void store(std::vector<std::string>& target, const std::string& text) {
    target.push_back(text);
}

void store(std::uint64_t& target, const std::string& text) {
    target = parse_unsigned(text);
}

void store(double& target, const std::string& text) {
    target = parse_real(text);
}

template <typename Value>
void store(std::optional<Value>& target, const std::string& text) {
    store(target.emplace(), text);
}

void check_choice(const Option& option, const std::string& text) {
    if (!option.choices.empty() && std::ranges::find(option.choices, text) == option.choices.end()) {
        throw Error(fmt::format("'{}' is not one of {}{}", text, CLI::detail::join(option.choices, ", "),
                                suggestion(text, option.choices)));
    }
}

CLI::Option* add_option(CLI::App& parser, const Option& option, bool* target) {
    return parser.add_flag_callback(
        option.names, [target] { *target = true; }, option.help);
}

template <typename Value>
CLI::Option* add_option(CLI::App& parser, const Option& option, Value* target) {
    const CLI::callback_t take = [&option, target](const CLI::results_t& texts) {
        for_flag(option.names.substr(option.names.rfind(',') + 1), [&] {
            for (const std::string& text : texts) {
                check_choice(option, text);
                store(*target, text);
            }
        });
        return true;
    };
    CLI::Option* added = parser.add_option(option.names, take, option.help);
    added->type_name(option.choices.empty() ? option.value_name : CLI::detail::join(option.choices, "|"));
    if constexpr (!std::is_same_v<Value, std::vector<std::string>>) {
        added->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    } else if (option.names.starts_with('-')) {
        added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    } else {
        added->expected(1, -1)->allow_extra_args();
    }
    return added;
}

std::string examples_text(const std::vector<std::string>& examples) {
    return examples.empty() ? "" : "Examples:\n  " + CLI::detail::join(examples, "\n  ");
}

void add_command(CLI::App& program, const Command& command) {
    CLI::App& parser = *program.add_subcommand(command.name, command.summary);
    parser.group("Commands")->footer(examples_text(command.examples));
    for (const Option& option : command.options) {
        std::visit([&](auto* target) { add_option(parser, option, target)->required(option.required); },
                   option.target);
    }
}

/// Reports an unexpected argument with a spelling suggestion, which CLI11's own message lacks.
[[noreturn]] void fail_on_extra(const CLI::App& program, const std::vector<Command>& commands) {
    const std::vector<CLI::App*> chosen = program.get_subcommands();
    const CLI::App& parser = chosen.empty() ? program : *chosen.front();
    const std::string help = chosen.empty() ? "minuend --help" : "minuend " + parser.get_name() + " --help";
    std::string extra = program.remaining(true).at(0);
    std::string kind = "unexpected argument";
    std::vector<std::string> known;
    if (extra.starts_with('-')) {
        kind = "unknown option";
        extra = extra.substr(0, extra.find('='));
        for (const CLI::Option* option : parser.get_options()) {
            known.push_back(option->get_name());
        }
    } else if (chosen.empty()) {
        kind = "unknown command";
        known = names_of(commands);
    }
    const std::string hint = suggestion(extra, known);
    throw Error(fmt::format("{} '{}'{}", kind, extra, hint.empty() ? "; see '" + help + "'" : hint));
}

int run_parser(const std::vector<Command>& commands, const Registry& registry,
               std::span<const char* const> argv) {
    CLI::App program("Minuend: a cycle-level emulator for minimal computers", "minuend");
    program.set_version_flag("--version", "minuend " MINUEND_VERSION);
    program.require_subcommand(0, 1);
    program.get_formatter()->label("SUBCOMMAND", "COMMAND");
    std::vector<std::string> examples;
    for (const Command& command : commands) {
        add_command(program, command);
        if (!command.examples.empty()) {
            examples.push_back(command.examples.front());
        }
    }
    program.footer(examples_text(examples));

    try {
        program.parse(static_cast<int>(argv.size()), argv.data());
    } catch (const CLI::Success& request) {
        return program.exit(request);
    } catch (const CLI::ExtrasError&) {
        fail_on_extra(program, commands);
    }
    if (program.get_subcommands().empty()) {
        std::fputs(program.help().c_str(), stderr);
        return exit_status::bad_input;
    }
    return find_named(commands, program.get_subcommands().front()->get_name())->run(registry);
}

int parse_and_run(const std::vector<Command>& commands, const Registry& registry,
                  std::span<const char* const> argv) {
    if (const Command* command = argv.size() > 1 ? find_named(commands, argv[1]) : nullptr;
        command != nullptr && command->parse) {
        const std::vector<std::string> words(argv.begin() + 2, argv.end());
        if (std::ranges::count(words, "--help") + std::ranges::count(words, "-h") == 0) {
            command->parse(words);
            return command->run(registry);
        }
        const std::array<const char*, 3> asking_for_help{argv[0], argv[1], "--help"};
        return run_parser(commands, registry, asking_for_help);
    }
    return run_parser(commands, registry, argv);
}

} // namespace

int run_command_line(const std::vector<Command>& commands, const Registry& registry,
                     std::span<const char* const> argv) {
    try {
        const int status = parse_and_run(commands, registry, argv);
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw Error(fmt::format("cannot write to stdout: {}", std::strerror(errno)));
        }
        return status;
    } catch (const SourceError& error) {
        const std::string text = printable_text(error.what()); // it may be a compiler's output
        std::fprintf(stderr, "%s%s", text.c_str(), text.ends_with('\n') ? "" : "\n");
    } catch (const std::bad_alloc&) {
        std::fputs("minuend: error: out of memory\n", stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "minuend: error: %s\n", printable_message(error.what()).c_str());
    }
    return exit_status::bad_input;
}

} // namespace minuend
