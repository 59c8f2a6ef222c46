#include "core/error.hpp"
#include "machines/sic1/asm/assembler.hpp"
#include "machines/sic1/asm/lexer.hpp"
#include "machines/sic1/memory_map.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>

namespace minuend::sic1 {

namespace {

/// A dump of the whole address space ends in the ports' three zeros, which no source can emit.
Bytes without_ports(const Program& program) {
    Bytes image = program.image;
    while (image.size() > max_program_bytes && image.size() <= last_address + 1 && image.back() == 0) {
        image.pop_back();
    }
    if (image.size() > max_program_bytes) {
        throw Error(fmt::format("{} has {} bytes, but SIC-1 memory holds {}", program.name,
                                program.image.size(), max_program_bytes));
    }
    return image;
}

class Disassembler {
public:
    explicit Disassembler(const Program& program)
        : program_(program), image_(without_ports(program)), roles_(image_.size()), labels_(image_.size()) {
        find_code();
        adopt_symbols();
        generate_labels();
    }

    std::string text() const {
        std::string text;
        for (std::size_t address = 0; address < image_.size();) {
            const bool is_code = roles_[address] == Role::instruction;
            const std::size_t end = is_code ? address + instruction_bytes : end_of_data(address);
            const bool has_breakpoint = is_code && std::ranges::count(program_.breakpoints, address) != 0;
            const std::string margin = (has_breakpoint ? "!" : "") + definition(address);
            const std::string body = is_code ? instruction(address) : data(address, end);
            text += fmt::format("{:12}{:39} ; {}\n", margin, body, address);
            address = end;
        }
        return text;
    }

private:
    enum class Role : std::uint8_t { data, instruction, operand };
    static constexpr std::size_t values_in_line = 6;

    bool is_free_for_code(std::size_t address) const {
        return address + instruction_bytes <= image_.size() &&
               std::all_of(&roles_[address], &roles_[address] + instruction_bytes,
                           [](Role role) { return role == Role::data; });
    }

    /// Follows fall-through before branches, so that a jump into the middle of an instruction does not split
    /// it.
    void find_code() {
        std::vector<std::size_t> starts{0};
        for (std::size_t next = 0; next < starts.size(); ++next) {
            for (std::size_t address = starts[next]; is_free_for_code(address);
                 address += instruction_bytes) {
                roles_[address] = Role::instruction;
                roles_[address + 1] = roles_[address + 2] = Role::operand;
                starts.push_back(image_[address + 2]);
                if (image_[address] == image_[address + 1]) { // always branches
                    break;
                }
            }
        }
    }

    void adopt_symbols() {
        for (const BuiltinLabel& label : builtin_labels) {
            taken_.emplace(label.name);
        }
        for (const Symbol& symbol : program_.symbols.all()) {
            if (symbol.address < image_.size() && labels_[symbol.address].empty() &&
                is_label_name(symbol.name) && taken_.insert(symbol.name).second) {
                labels_[symbol.address] = symbol.name;
            }
        }
    }

    void generate_labels() {
        for (std::size_t address = 0; address < image_.size(); ++address) {
            if (roles_[address] != Role::instruction) {
                continue;
            }
            for (std::size_t index = 0; index < operand_count(address); ++index) {
                const std::size_t used = image_[address + index];
                if (used < image_.size() && labels_[used].empty()) {
                    generate_label(start_of(used));
                }
            }
        }
    }

    void generate_label(std::size_t address) {
        if (labels_[address].empty()) {
            std::string name = fmt::format("@{}{}", roles_[address] == Role::data ? "data" : "code", address);
            while (!taken_.insert(name).second) {
                name += '_';
            }
            labels_[address] = name;
        }
    }

    /// The first byte of the instruction that holds `address`, or `address` itself in data.
    std::size_t start_of(std::size_t address) const {
        while (roles_[address] == Role::operand) {
            --address;
        }
        return address;
    }

    std::size_t operand_count(std::size_t address) const {
        const bool implicit = image_[address + 2] == address + instruction_bytes;
        return implicit && labels_[address + 2].empty() ? 2 : 3;
    }

    std::string definition(std::size_t address) const {
        return labels_[address].empty() ? "" : labels_[address] + ": ";
    }

    std::string reference(std::size_t address) const {
        if (address >= image_.size()) {
            const auto* builtin = std::ranges::find(builtin_labels, address, &BuiltinLabel::address);
            return builtin == builtin_labels.end() ? std::to_string(address) : std::string(builtin->name);
        }
        if (!labels_[address].empty()) {
            return labels_[address];
        }
        const std::size_t start = start_of(address);
        return labels_[start].empty() ? std::to_string(address)
                                      : fmt::format("{}+{}", labels_[start], address - start);
    }

    std::string instruction(std::size_t address) const {
        std::string text = "subleq " + reference(image_[address]);
        for (std::size_t index = 1; index < operand_count(address); ++index) {
            text += ", " + definition(address + index) + reference(image_[address + index]);
        }
        return text;
    }

    std::size_t end_of_data(std::size_t start) const {
        std::size_t end = start + 1;
        while (end < image_.size() && end < start + values_in_line && roles_[end] == Role::data &&
               labels_[end].empty()) {
            ++end;
        }
        return end;
    }

    std::string data(std::size_t start, std::size_t end) const {
        std::string text = ".data";
        for (std::size_t address = start; address < end; ++address) {
            text += fmt::format("{} {}", address == start ? "" : ",", sign_extend(image_[address], 8));
        }
        return text;
    }

    const Program& program_;
    Bytes image_;
    std::vector<Role> roles_;
    std::vector<std::string> labels_; ///< by address; empty where there is none
    std::set<std::string> taken_;
};

} // namespace

std::string disassemble(const Program& program) {
    return Disassembler(program).text();
}

} // namespace minuend::sic1
