#include "machines/subleq/asm/disassembler.hpp"

#include "machines/subleq/asm/code_finder.hpp"
#include "machines/subleq/asm/cursor.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <unordered_map>
#include <unordered_set>

namespace minuend::esi {

namespace {

class Disassembler {
public:
    Disassembler(const Program& program, const Target& target)
        : image_(program.image), target_(target), words_(program.image, target),
          starts_(find_instructions(words_, target)), labelled_(words_.count()) {
        for (const Symbol& each : target.registers) {
            registers_[each.address] = each.name;
        }
        adopt_symbols(program.symbols);
        label_operands();
    }

    std::string write() && {
        if (target_.conventions == Conventions::esi) {
            text_ += "        .noboot\n";
        }
        for (std::size_t index = 0; index < words_.count();) {
            write_labels(index, 0);
            index += starts_[index] ? write_instruction(index) : write_data(index);
        }
        for (std::size_t offset = words_.count() * target_.word_bytes; offset < image_.size(); ++offset) {
            write_line(fmt::format(".byte   {}", image_[offset]), offset / target_.unit_bytes);
        }
        return std::move(text_);
    }

private:
    /// Keeps the symbols that the assembler would read back as what they are.
    void adopt_symbols(const SymbolTable& symbols) {
        std::unordered_set<std::string_view> seen;
        for (const auto& [name, address] : symbols.all()) {
            const bool is_name = !name.empty() && name != "." && !is_digit(name.front()) &&
                                 std::ranges::all_of(name, is_name_part) && !name.starts_with(".L");
            const auto index = words_.index_of(address);
            if (is_name && index && !target_.predefined.contains(name) && seen.insert(name).second) {
                names_[*index].push_back(name);
                labelled_[*index] = true;
            }
        }
    }

    /// Relative operands stay numbers.
    void label_operands() {
        for (std::size_t start = 0; start < words_.count() && !target_.cpu.relative; ++start) {
            for (unsigned operand = 0; starts_[start] && operand < target_.cpu.operand_count; ++operand) {
                const Address address = without_indirection(words_[start + operand]);
                const auto index = words_.index_of(address);
                if (index && !is_implied(start, operand) && !registers_.contains(address)) {
                    labelled_[*index] = true;
                }
            }
        }
    }

    Address without_indirection(Word operand) const {
        return target_.cpu.indirect ? operand & ~Word{1} : operand;
    }

    bool is_implied(std::size_t start, unsigned operand) const {
        return operand == target_.cpu.branch && words_.branches_to_next(start);
    }

    std::string label_of(std::size_t index) const {
        const auto named = names_.find(index);
        return named != names_.end() ? named->second.back() : fmt::format(".L{:x}", words_.address_of(index));
    }

    /// `distance` is how far past the current place the word lies.
    void write_labels(std::size_t index, Address distance) {
        if (!labelled_[index]) {
            return;
        }
        const auto named = names_.find(index);
        for (const std::string& name : named != names_.end() ? named->second : std::vector{label_of(index)}) {
            text_ += distance == 0 ? name + ":\n" : fmt::format(".set {}, . + {}\n", name, distance);
        }
    }

    std::string format_number(Word word) const {
        const std::int64_t value = sign_extend(word, target_.word_bytes * 8);
        return value > -65536 && value < 65536 ? std::to_string(value) : fmt::format("{:#x}", word);
    }

    std::string format_operand(Word word, bool is_branch) const {
        const Address address = without_indirection(word);
        const std::string_view suffix = address == word ? "" : "|I";
        const auto named = registers_.find(address);
        if (named != registers_.end() && (!is_branch || address != word)) {
            return named->second + std::string(suffix);
        }
        const auto index = words_.index_of(address);
        return index && labelled_[*index] && !target_.cpu.relative ? label_of(*index) + std::string(suffix)
                                                                   : format_number(word);
    }

    /// This and write_data() return how many words they wrote.
    std::size_t write_instruction(std::size_t start) {
        std::string operands;
        for (unsigned operand = 0; operand < target_.cpu.operand_count; ++operand) {
            if (operand > 0) {
                write_labels(start + operand, operand * target_.cpu.stride());
            }
            if (!is_implied(start, operand)) {
                operands += operands.empty() ? "" : ", ";
                operands += format_operand(words_[start + operand], operand == target_.cpu.branch);
            }
        }
        write_line("subleq  " + operands, words_.address_of(start));
        return target_.cpu.operand_count;
    }

    std::size_t write_data(std::size_t start) {
        constexpr std::size_t words_per_line = 4;
        const auto continues = [&](std::size_t index) {
            return index < words_.count() && (index == start || (!starts_[index] && !labelled_[index]));
        };
        std::size_t end = start;
        while (continues(end) && words_[end] == 0) {
            ++end;
        }
        if (end - start > words_per_line) {
            write_line(fmt::format(".space  {}", words_.address_of(end - start)), words_.address_of(start));
            return end - start;
        }
        std::string values;
        for (end = start; continues(end) && end - start < words_per_line; ++end) {
            values += (values.empty() ? "" : ", ") + format_number(words_[end]);
        }
        write_line(".word   " + values, words_.address_of(start));
        return end - start;
    }

    void write_line(const std::string& statement, Address address) {
        // With addresses, the source of a large image would be more than the assembler reads.
        constexpr std::size_t largest_annotated_image = 8 << 20;
        text_ += image_.size() > largest_annotated_image
                     ? '\t' + statement + '\n'
                     : fmt::format("        {:47} # {:#x}\n", statement, address);
    }

    const Bytes& image_;
    const Target& target_;
    ImageWords words_;
    std::vector<bool> starts_;
    std::vector<bool> labelled_;
    std::unordered_map<std::size_t, std::vector<std::string>> names_;
    std::unordered_map<Address, std::string> registers_;
    std::string text_;
};

} // namespace

std::string disassemble(const Program& program, const Target& target) {
    if (program.image.size() % target.unit_bytes != 0) {
        throw Error(
            fmt::format("{} ends in the middle of a {}-bit word", program.name, target.word_bytes * 8));
    }
    return Disassembler(program, target).write();
}

} // namespace minuend::esi
