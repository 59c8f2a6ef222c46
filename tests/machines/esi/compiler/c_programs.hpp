#pragma once

#include "core/files.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/riscv_interpreter.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {

/// A folder in which a user builds and runs C.
class CProject : public Scratch {
public:
    using Words = std::vector<std::string>;

    /// The platform is compiled once, into a cache that the tests share.
    ProcessOptions options(const std::string& input = "") const {
        return {.folder = folder(),
                .input = input,
                .environment = {"XDG_CACHE_HOME=" + build_path("tests/cache")}};
    }

    Outcome minuend(const Words& arguments, const std::string& input = "") const {
        return run_minuend(arguments, options(input));
    }

    Outcome try_cc(Words arguments) const {
        arguments.insert(arguments.begin(), "cc");
        return minuend(arguments);
    }

    void cc(const Words& arguments) const {
        const Outcome outcome = try_cc(arguments);
        INFO(outcome.err);
        REQUIRE(outcome.status == 0);
        CHECK(outcome.err.empty());
    }

    /// Makes main.img and main.elf.
    void build(const std::string& source, Words flags = {"-O2"}) const {
        write("main.c", source);
        flags.insert(flags.end(), {"main.c", "-o", "main.img", "--save-elf", "main.elf"});
        cc(flags);
    }

    Outcome run(Words flags = {}, const std::string& input = "") const {
        flags.insert(flags.begin(), {"run", "main.img", "--headless"});
        return minuend(flags, input);
    }

    /// What main.img prints, given that it must end with status 0.
    std::string output(const Words& flags = {}, const std::string& input = "") const {
        const Outcome outcome = run(flags, input);
        INFO(outcome.out.substr(0, 2000) + outcome.err);
        REQUIRE(outcome.status == 0);
        return outcome.out;
    }

    RiscvRun run_untranslated(std::uint64_t max_instructions = unlimited) const {
        return run_riscv(read_file(path("main.elf"), unlimited), read_file(path("main.img"), unlimited),
                         max_instructions);
    }
};

} // namespace minuend::test
