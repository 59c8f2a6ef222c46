#include "core/source.hpp"
#include "core/text/unicode.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

using namespace minuend;

namespace {

std::string with_line_ends(std::string_view text, std::string_view end) {
    std::string changed;
    for (const char byte : text) {
        changed += byte == '\n' ? end : std::string_view(&byte, 1);
    }
    return changed;
}

std::string as_utf16(std::string_view text) {
    std::string wide = "\xFF\xFE";
    for (; !text.empty(); text.remove_prefix(first_character(text).bytes)) {
        const char32_t code = first_character(text).code;
        wide += {static_cast<char>(code), static_cast<char>(code >> 8)};
    }
    return wide;
}

struct TextInput {
    std::string extension;
    std::string text;
    std::string comment;                ///< what starts one; empty if there are none
    std::vector<std::string> arguments; ///< the file's path follows them
};

std::string builtin_text(const std::string& name) {
    return std::string(SourceText::read("builtin:" + name)->text());
}

std::vector<TextInput> text_inputs() {
    const std::vector<std::string> assemble{"asm", "-o", "/dev/stdout"};
    const std::vector<std::string> dump{"run", "--max-instructions", "0", "--dump", "/dev/stdout", "--range",
                                        "0:4"};
    std::vector<std::string> dump_tape = dump;
    dump_tape.insert(dump_tape.end(), {"-m", "subleq"});
    return {
        {".s", builtin_text("firmware/esi/hello.s"), "#", assemble},
        {".sic", builtin_text("firmware/sic1/add.sic"), ";", assemble},
        {".evo", builtin_text("firmware/evochora/spiral.evo"), "#", assemble},
        {".xs2", builtin_text("firmware/xusto/hello.xs2"), "", {"run"}},
        {".dec", "1, -2\n3\n", "#", dump},
        {".hex", "01 fe\n03 04\n", "#", dump_tape},
        {".txt", "3 -4\n5\n", "", {"run", "sic1/negate", "--input"}},
        {".yaml", builtin_text("configs/sic1.yaml"), "#", {"machines"}},
        {".yaml",
         builtin_text("firmware/sic1/puzzles/add.yaml"),
         "#",
         {"score", "builtin:firmware/sic1/add.sic", "--puzzle"}},
        {".yaml",
         "cases:\n- name: a\n  machine: sic1\n  program: builtin:firmware/sic1/negate.sic\n  input: 1 2\n  "
         "expect:\n    output: |\n      -1\n      -2\n",
         "#",
         {"test"}},
    };
}

} // namespace

TEST_CASE("every text input gives the same result however it was saved", "[slow]") {
    const test::Scratch scratch;
    for (const TextInput& input : text_inputs()) {
        std::string name = "my prögram" + input.extension;
        const auto result_of = [&](const std::string& bytes) {
            scratch.write(name, bytes);
            std::vector<std::string> arguments = input.arguments;
            arguments.push_back(name);
            test::Outcome outcome = test::run_minuend(arguments, {.folder = scratch.folder()});
            INFO(outcome.err);
            CHECK(outcome.status == 0);
            const std::size_t named = outcome.out.find(name);
            return named == std::string::npos ? outcome.out : outcome.out.erase(named, name.size());
        };
        INFO(input.arguments.front() << " " << name);
        const std::string& text = input.text;
        const std::string clean = result_of(text);
        REQUIRE_FALSE(clean.empty());
        CHECK(result_of("\uFEFF" + with_line_ends(text, "\r")) == clean);
        CHECK(result_of(as_utf16(with_line_ends(text, "\r\n"))) == clean);
        CHECK(result_of(text.substr(0, text.size() - 1)) == clean);
        if (!input.comment.empty()) {
            CHECK(result_of(input.comment + " caf\xE9\n" + text) == clean);
        }
        std::ranges::transform(input.extension, name.end() - std::ssize(input.extension), toupper);
        // Blanks at the end of a line of a YAML block are part of its text.
        const bool has_block = text.find("|\n") != std::string::npos && input.extension == ".yaml";
        CHECK(result_of(with_line_ends(text, has_block ? "\n" : "  \n") + "\n\n") == clean);
    }
}

TEST_CASE("a file that is no program is not run as an image") {
    const auto [name, contents, machine, message] =
        GENERATE(table<std::string, std::string, std::string, std::string>({
            {"a.sic.gz", "1234", "sic1", "is compressed source"},
            {"a.XS2.xz", "1234", "xusto", "is compressed source"},
            {"a.sic", "1234", "esi", "not in the language of machine 'esi'"},
            {"a.s", "1234", "sic1", "not in the language of machine 'sic1'"},
            {"a.yaml", "1234", "esi", "goes after -m"},
            {"saved", "minuend snapshot 1\n.", "esi", "give it to --restore"},
            {"saved", "minuend recording 1\n", "sic1", "give it to --replay"},
        }));
    const test::Scratch scratch;
    const test::Outcome outcome =
        test::run_minuend({"run", scratch.write(name, contents), "-m", machine, "--max-cycles", "9"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains(message));
}

TEST_CASE("a Xusto grid has the same cells in every encoding, and asm adds none") {
    const test::Scratch scratch;
    const auto image_of = [&](const std::string& saved) {
        return test::run_minuend({"asm", scratch.write("a.xs2", saved), "-o", "/dev/stdout"}).out;
    };
    CHECK(image_of("\xE9H\r\n") == "\xE9H\n");
    CHECK(image_of(std::string("\xFF\xFE\0\0H\0\0\0", 8)) == "H");
}
