#include "frontend/manual/manual.hpp"
#include "machines/loader.hpp"

#include <fmt/format.h>
#include <set>

namespace minuend::manual {
namespace {

/// What may be typed as an option's value.
struct Candidates {
    std::string words; ///< separated by spaces
    bool files = false;
};

Candidates candidates_for(const Option& option, const Registry& registry) {
    std::vector<std::string> words = option.choices;
    if (words.empty() && (option.names.ends_with("--machine") || option.names == "MACHINE")) {
        return {fmt::to_string(fmt::join(builtin_description_names(), " ")), true};
    }
    if (words.empty() && option.names == "--engine") {
        words = names_of(registry.engines);
    }
    const auto mentions = [&](std::string_view word) {
        return option.value_name.find(word) != std::string::npos;
    };
    return {fmt::to_string(fmt::join(std::set(words.begin(), words.end()), " ")),
            flags_of(option).empty() || mentions("FILE") || mentions("FOLDER") || mentions("IMAGE") ||
                mentions("DIR")};
}

std::string with_backslashes(std::string_view text, std::string_view special) {
    std::string escaped;
    for (const char letter : text) {
        escaped += special.find(letter) == std::string_view::npos ? "" : "\\";
        escaped += letter;
    }
    return escaped;
}

std::string bash_case(const Command& command, const Registry& registry) {
    std::string flags = "--help";
    std::string values;
    Candidates positional;
    for (const Option& option : command.options) {
        const Candidates candidates = candidates_for(option, registry);
        if (flags_of(option).empty()) {
            positional = candidates;
            continue;
        }
        flags += fmt::format(" {}", fmt::join(flags_of(option), " "));
        if (takes_value(option)) {
            values += fmt::format("        {}) words='{}' files={:d} ;;\n", fmt::join(flags_of(option), "|"),
                                  candidates.words, candidates.files);
        }
    }
    return fmt::format(
        "    {})\n        case $previous in\n{}"
        "        *) if [[ $current == -* ]]; then words='{}'; else words='{}' files={:d}; fi ;;\n"
        "        esac ;;\n",
        command.name, values, flags, positional.words, positional.files);
}

std::string zsh_specification(const Option& option, const Registry& registry) {
    const Candidates candidates = candidates_for(option, registry);
    std::string action = candidates.files ? "_files" : " ";
    if (!candidates.words.empty()) {
        action = fmt::format("{{compadd {};{}}}", candidates.words, action);
    }
    const char* again = repeats(option) ? "*" : "";
    if (flags_of(option).empty()) {
        return fmt::format(" \\\n        \"{}:{}:{}\"", again, option.names, action);
    }
    const std::string value =
        takes_value(option) ? fmt::format(":{}:{}", with_backslashes(option.value_name, ":"), action) : "";
    std::string text;
    for (const std::string& flag : flags_of(option)) {
        text += fmt::format(" \\\n        \"{}{}[{}]{}\"", again, flag,
                            with_backslashes(option.help, "[]\"$`\\"), value);
    }
    return text;
}

std::string fish_line(const Command& command, const Option& option, const Registry& registry) {
    std::string line = fmt::format("complete -c minuend -n '__fish_seen_subcommand_from {}'", command.name);
    for (const std::string& flag : flags_of(option)) {
        line += flag.starts_with("--") ? " -l " + flag.substr(2) : " -s " + flag.substr(1);
    }
    if (takes_value(option)) {
        const Candidates candidates = candidates_for(option, registry);
        line += fmt::format("{}{} -a '{}'", flags_of(option).empty() ? "" : " -r",
                            candidates.files ? " -F" : " -f", candidates.words);
    }
    return fmt::format("{} -d '{}'\n", line, with_backslashes(option.help, "'\\"));
}

} // namespace

std::string bash_completion(const std::vector<Command>& commands, const Registry& registry) {
    std::string cases;
    for (const Command& command : commands) {
        cases += bash_case(command, registry);
    }
    return fmt::format(R"sh(_minuend() {{
    local current=$2 previous=$3 words= files=0 command=
    ((COMP_CWORD > 1)) && command=${{COMP_WORDS[1]}}
    case $command in
    '') words='{} --help --version' ;;
{}    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current"; ((files)) && compgen -f -- "$current")
}}
complete -o filenames -F _minuend minuend
)sh",
                       fmt::join(names_of(commands), " "), cases);
}

std::string zsh_completion(const std::vector<Command>& commands, const Registry& registry) {
    std::string summaries;
    std::string cases;
    for (const Command& command : commands) {
        summaries +=
            fmt::format("        \"{}:{}\"\n", command.name, with_backslashes(command.summary, "\"$`\\"));
        cases += fmt::format("{})\n    _arguments \"--help[Show help]\"", command.name);
        for (const Option& option : command.options) {
            cases += zsh_specification(option, registry);
        }
        cases += " ;;\n";
    }
    return fmt::format(R"sh(#compdef minuend
if ((CURRENT == 2)); then
    local -a subcommands=(
{}    )
    _describe command subcommands
    return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh",
                       summaries, cases);
}

std::string fish_completion(const std::vector<Command>& commands, const Registry& registry) {
    std::string script = "complete -c minuend -f -l help -d 'Show help'\n";
    for (const Command& command : commands) {
        script += fmt::format("complete -c minuend -f -n __fish_use_subcommand -a {} -d '{}'\n", command.name,
                              with_backslashes(command.summary, "'\\"));
        for (const Option& option : command.options) {
            script += fish_line(command, option, registry);
        }
    }
    return script;
}

} // namespace minuend::manual
