#pragma once

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <filesystem>
#include <sstream>

namespace minuend::test {

/// hdl/fpga/build.sh, with tools that only note what they are asked, since the real ones take long.
class FpgaFlow {
public:
    enum class Yosys : std::uint8_t { imitated, real };

    explicit FpgaFlow(Yosys yosys = Yosys::imitated) {
        if (yosys == Yosys::imitated) {
            add_tool("yosys", "echo SB_LUT4 1 >cells.txt");
        }
        add_tool("nextpnr-ice40",
                 R"(printf '%s \n' "$*" "Max frequency for clock 'i_clk': 100.00 MHz" >out/nextpnr.log)");
        add_tool("icepack", R"(: >"$2")");
    }

    const Scratch& files() const { return files_; }

    Outcome build(const std::string& program, std::vector<std::string> options = {},
                  const std::string& minuend = build_path("minuend")) const {
        options.insert(options.begin(), {"sh", source_path("hdl/fpga/build.sh"), program, "out"});
        const std::string path = "PATH=" + files_.path("bin") + ":" + std::getenv("PATH");
        Process process(options, {.folder = files_.folder(), .environment = {path, "MINUEND=" + minuend}});
        process.end_input();
        return process.wait(std::chrono::minutes(4));
    }

    std::vector<int> block_ram() const {
        std::istringstream text(files_.read("out/program.hex"));
        std::vector<int> words;
        for (int word = 0; text >> std::hex >> word;) {
            words.push_back(word);
        }
        return words;
    }

    std::string nextpnr_options(const std::vector<std::string>& given) const {
        files_.write("p.img", {"\xfe\xfd\x03\x00", 4});
        REQUIRE(build("p.img", given).status == 0);
        return files_.read("out/nextpnr.log");
    }

private:
    void add_tool(const std::string& name, const std::string& command) const {
        std::filesystem::permissions(files_.write("bin/" + name, "#!/bin/sh\n" + command + "\n"),
                                     std::filesystem::perms::owner_all);
    }

    Scratch files_;
};

} // namespace minuend::test
