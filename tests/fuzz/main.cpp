// usage: minuend_fuzz --target=NAME [--seed-into=FOLDER] [libFuzzer's arguments]

#include "core/files.hpp"
#include "core/registry.hpp"
#include "tests/fuzz/targets.hpp"

#include <cstdio>
#include <cstdlib>
#include <span>

namespace {

/// libFuzzer passes its callback nothing but the input.
minuend::fuzz::Target& chosen_target() {
    static minuend::fuzz::Target target;
    return target;
}

/// libFuzzer ignores arguments that start with two dashes.
std::string value_of(std::span<char*> arguments, std::string_view flag) {
    for (const std::string_view argument : arguments) {
        if (argument.starts_with(flag)) {
            return std::string(argument.substr(flag.size()));
        }
    }
    return "";
}

} // namespace

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    using namespace minuend;
    const std::span<char*> arguments(*argv, *argc);
    const std::vector<fuzz::Target> targets = fuzz::all_targets();
    const fuzz::Target* target = find_named(targets, value_of(arguments, "--target="));
    if (target == nullptr) {
        std::fputs("give --target=NAME, with one of:\n", stderr);
        for (const fuzz::Target& each : targets) {
            std::puts(each.name.c_str());
        }
        std::exit(2);
    }
    chosen_target() = *target;
    if (const std::string folder = value_of(arguments, "--seed-into="); !folder.empty()) {
        std::size_t number = 0;
        for (const std::string& seed : target->seeds()) {
            write_file(folder + "/seed-" + std::to_string(++number), seed);
        }
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    minuend::fuzz::accepts(chosen_target(), std::string(data, data + size));
    return 0;
}
