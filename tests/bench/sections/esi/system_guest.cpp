#include "tests/bench/sections/esi/system_guest.hpp"

#include "core/files.hpp"
#include "core/text/debug_files.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "tests/bench/sections/esi/code_generator.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <algorithm>

namespace minuend::bench {

namespace {

using AddressList = std::vector<std::uint32_t>;

constexpr std::uint32_t system_image_bytes = 100'000'000;
constexpr std::uint32_t hot_code_bytes = 3'000'000;
constexpr std::size_t hot_calls = 4096;
constexpr unsigned system_programs = 8;
constexpr std::uint32_t program_code_bytes = 500'000;
constexpr std::size_t program_calls = 512;

struct GeneratedLibrary {
    AddressList helpers;
    AddressList functions;
};

class SystemBuilder {
public:
    SystemBuilder(const SymbolTable& kernel, std::uint32_t base) : kernel_(kernel) {
        system_.base = base;
        system_.words.resize(3); // the addresses of the three lists
    }

    std::vector<std::uint32_t> build() && {
        const GeneratedLibrary hot = add_library(system_, hot_code_bytes, {});
        const std::uint32_t hot_list = add_list(schedule(hot.functions, hot_calls));
        AddressList programs(system_programs);
        std::ranges::generate(programs, [&] { return add_program(); });
        const std::uint32_t program_list = add_list(programs);
        const std::uint32_t boot_list =
            add_list(add_library(system_, system_image_bytes - system_.end(), hot.helpers).functions);
        std::ranges::copy(AddressList{boot_list, hot_list, program_list}, system_.words.begin());
        return std::move(system_.words);
    }

private:
    /// Functions of mixed sizes, which share a few small helpers.
    GeneratedLibrary add_library(GeneratedCode& code, std::uint32_t bytes, const AddressList& helpers) {
        constexpr std::size_t own_helpers = 32;
        const std::uint32_t end = code.end() + bytes;
        CodeGenerator generator(code, kernel_, random_);
        GeneratedLibrary library{helpers, {}};
        while (library.helpers.size() < own_helpers) {
            library.helpers.push_back(generator.add_function(5 + random_() % 15, {}));
        }
        while (code.end() < end) {
            library.functions.push_back(generator.add_function(10 + random_() % 80, library.helpers));
        }
        return library;
    }

    /// An order of calls that reaches every function, and some far more often than others.
    AddressList schedule(const AddressList& functions, std::size_t length) {
        AddressList calls = functions;
        while (calls.size() < length) {
            const std::size_t reach = 1 + random_() % functions.size();
            calls.push_back(functions[random_() % reach]);
            std::swap(calls.back(), calls[random_() % calls.size()]);
        }
        return calls;
    }

    std::uint32_t add_words(const AddressList& words) {
        const std::uint32_t address = system_.end();
        system_.words.insert(system_.words.end(), words.begin(), words.end());
        return address;
    }

    std::uint32_t add_list(AddressList list) {
        list.push_back(0);
        return add_words(list);
    }

    std::uint32_t add_relocations(AddressList indices) {
        std::ranges::sort(indices);
        for (std::uint32_t& index : indices) {
            index = 4 * index + 4;
        }
        return add_list(std::move(indices));
    }

    /// Stores a program that is linked for address 0, and returns the address of its record.
    std::uint32_t add_program() {
        GeneratedCode program;
        program.words.resize(program_calls + 1);
        const AddressList calls =
            schedule(add_library(program, program_code_bytes, {}).functions, program_calls);
        for (std::uint32_t index = 0; index < program_calls; ++index) {
            program.words[index] = calls[index];
            program.addresses.push_back(index);
        }
        return add_words({add_words(program.words), program.end(), add_relocations(program.addresses),
                          add_relocations(program.negated_addresses)});
    }

    const SymbolTable& kernel_;
    std::mt19937 random_;
    GeneratedCode system_;
};

} // namespace

void write_system_guest(const std::string& path, unsigned stay) {
    const test::Scratch scratch;
    const std::string source =
        scratch.write("system.s", ".equ STAY, " + std::to_string(stay) + "\n.include \"" +
                                      test::source_path("tests/bench/sections/esi/kernel.s") + "\"\n");
    const Program kernel =
        load_program(test::registry(), load_description(test::registry(), "esi-napkin"), source);
    const auto base = static_cast<std::uint32_t>(kernel.symbols.find("generated").value_or(0));
    const std::vector<std::uint32_t> words = SystemBuilder(kernel.symbols, base).build();

    Bytes low = kernel.image;
    low.resize(base);
    OutputFile image(path);
    image.write(low);
    image.write({reinterpret_cast<const std::uint8_t*>(words.data()), 4 * words.size()});
    image.commit();
    write_file(symbol_file_of(path), format_symbols(kernel.symbols));
}

} // namespace minuend::bench
