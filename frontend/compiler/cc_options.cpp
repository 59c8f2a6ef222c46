#include "frontend/compiler/cc_options.hpp"

#include "frontend/cli/failures.hpp"

#include <algorithm>
#include <optional>

namespace minuend::cc {

namespace {

using esi::compiler::Input;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> list) {
    return std::ranges::count(list, word) != 0;
}

void reject_if_unsupported(const std::string& word) {
    const bool changes_target = (word.starts_with("-march=") && word != "-march=rv32im") ||
                                (word.starts_with("-mabi=") && word != "-mabi=ilp32");
    refuse_if(changes_target, "{} is not supported: code is compiled for RV32IM", word);
    refuse_if(is_one_of(word, {"-shared", "-pie", "-r", "-nostdlib", "-nodefaultlibs", "-pthread"}) ||
                  word.starts_with("-T"),
              "{} is not supported: an image is one static program with one thread, linked "
              "with Minuend's platform",
              word);
}

/// Sorts gcc-style arguments into Minuend's own options, linker inputs and flags for gcc.
class CcParser {
public:
    explicit CcParser(const std::vector<std::string>& words) : words_(words) {}

    CcOptions parse() {
        while (next_ < words_.size()) {
            word_ = words_[next_++];
            if (word_.empty() || word_ == "-" || !word_.starts_with('-')) {
                add_file();
            } else if (!take_own_flag() && !take_linker_flag()) {
                take_gcc_flag();
            }
        }
        return std::move(options_);
    }

private:
    /// The value of `flag`, if that is the current word: the next word, or the rest of this one (after `=`,
    /// for a long flag).
    std::optional<std::string> value_of(const std::string& flag) {
        if (word_ == flag) {
            refuse_if(next_ == words_.size(), "{} needs a value", flag);
            return words_[next_++];
        }
        const std::string joined = flag.starts_with("--") ? flag + '=' : flag;
        return word_.starts_with(joined) ? std::optional(word_.substr(joined.size())) : std::nullopt;
    }

    bool take(const std::string& flag, std::string& target) {
        const std::optional<std::string> value = value_of(flag);
        refuse_if(value && value->empty(), "{}: the value is empty", flag);
        target = value.value_or(target);
        return value.has_value();
    }

    bool take(const std::string& flag, std::vector<std::string>& target) {
        const std::optional<std::string> value = value_of(flag);
        if (value) {
            target.push_back(*value);
        }
        return value.has_value();
    }

    bool take_own_flag() {
        esi::compiler::Request& request = options_.request;
        if (std::string value; take("--embed", value)) {
            embed(value);
        } else if (take("-x", value)) {
            choose_language(value);
        } else if (word_ == "-c") {
            options_.stage = std::max(options_.stage, CcOptions::Stage::object);
        } else if (is_one_of(word_, {"--misaligned", "-mno-strict-align", "-mstrict-align"})) {
            request.allows_misalignment = word_ != "-mstrict-align";
        } else if (word_ == "-s" || word_ == "--no-symbols") {
            options_.files.no_symbols = true;
        } else {
            // Only a separate -m names the machine; gcc's flags such as -march are joined.
            return (word_ == "-m" && take("-m", options_.machine)) || take("--machine", options_.machine) ||
                   take("-o", options_.files.image) || take("--output", options_.files.image) ||
                   take("--set", options_.overrides) || take("--arg", request.arguments) ||
                   take("--runtime", request.runtime) || take("--save-elf", options_.executable) ||
                   take("-I", request.include_folders);
        }
        return true;
    }

    bool take_linker_flag() {
        std::vector<Input>& inputs = options_.request.inputs;
        if (std::string value; take("-l", value)) {
            // picolibc has all of these in one library.
            if (!is_one_of(value, {"m", "dl", "rt", "stdc++"})) {
                inputs.push_back({"-l" + value});
            }
        } else if (take("-L", value)) {
            inputs.push_back({"-L" + value});
        } else if (word_ == "-Xlinker" && take("-Xlinker", value)) {
            inputs.insert(inputs.end(), {{word_}, {value}});
        } else if (word_.starts_with("-Wl,")) {
            inputs.push_back({word_});
        } else {
            return word_ == "-rdynamic";
        }
        return true;
    }

    void take_gcc_flag() {
        reject_if_unsupported(word_);
        std::vector<std::string>& flags = options_.request.flags;
        flags.push_back(word_);
        if (is_one_of(word_, {"-D", "-U", "-u", "-include", "-imacros", "-isystem", "-iquote", "-idirafter",
                              "-MF", "-MT", "-MQ", "--param", "-Xassembler", "-Xpreprocessor"})) {
            take(word_, flags);
        }
        if (is_one_of(word_, {"-E", "-S", "-M", "-MM", "-fsyntax-only", "--version", "-dumpversion",
                              "-dumpmachine"}) ||
            word_.starts_with("-print-") || (word_ == "-v" && words_.size() == 1)) {
            options_.stage = CcOptions::Stage::gcc_only;
        }
    }

    void add_file() {
        refuse_if(word_.empty(), "a file's name is empty");
        const Input::Kind by_name = word_ == "-" ? Input::Kind::c : esi::compiler::kind_of_input(word_);
        options_.request.inputs.push_back({word_, language_.value_or(by_name)});
    }

    void choose_language(const std::string& name) {
        constexpr std::pair<std::string_view, Input::Kind> languages[] = {
            {"c", Input::Kind::c},
            {"c++", Input::Kind::cxx},
            {"assembler", Input::Kind::assembly},
            {"assembler-with-cpp", Input::Kind::preprocessed_assembly}};
        language_.reset();
        for (const auto& [known, kind] : languages) {
            language_ = known == name ? kind : language_;
        }
        refuse_if(!language_ && name != "none",
                  "-x: '{}' is not one of c, c++, assembler, assembler-with-cpp, none", name);
    }

    /// `NAME=FILE`, or `FILE`, which is then also the name.
    void embed(const std::string& value) {
        const std::size_t equals = value.find('=');
        esi::compiler::EmbeddedFile file{value.substr(0, equals), value.substr(equals + 1)};
        refuse_if(file.name.empty() || file.name.ends_with('/') || file.path.empty(),
                  "--embed: '{}' is not FILE or NAME=FILE", value);
        auto& files = options_.request.files;
        refuse_if(std::ranges::count(files, file.name, &esi::compiler::EmbeddedFile::name) != 0,
                  "--embed: two files are named '{}'", file.name);
        files.push_back(std::move(file));
    }

    const std::vector<std::string>& words_;
    std::size_t next_ = 0;
    std::string word_;
    std::optional<Input::Kind> language_;
    CcOptions options_;
};

} // namespace

CcOptions parse_cc_options(const std::vector<std::string>& words) {
    return CcParser(words).parse();
}

} // namespace minuend::cc
