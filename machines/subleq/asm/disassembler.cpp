#include "core/text/scanner.hpp"
#include "core/words.hpp"
#include "machines/subleq/asm/assembler.hpp"

#include <fmt/core.h>
#include <unordered_map>
#include <unordered_set>

namespace minuend::subleq_asm {

namespace {

class Disassembler {
public:
    Disassembler(const Program& program, const Target& target)
        : image_(program.image), target_(target), count_(image_.size() / target.word_bytes), starts_(count_),
          labelled_(count_), imports_start_(program.symbols.find(imports_label)) {
        for (const Symbol& each : target.platform.registers) {
            registers_[each.address] = each.name;
        }
        find_instructions();
        adopt_symbols(program.symbols);
        label_operands();
    }

    std::string write() && {
        if (target_.platform.boot_area_size != 0) {
            text_ += "        .noboot\n";
        }
        for (std::size_t index = 0; index < count_;) {
            if (address_of(index) == imports_start_) {
                text_ += "\n# The file imports the names below. Their words only give them addresses.\n";
            }
            write_labels(index, 0);
            index += starts_[index] ? write_instruction(index) : write_data(index);
        }
        for (std::size_t offset = count_ * target_.word_bytes; offset < image_.size(); ++offset) {
            write_line(fmt::format(".byte   {}", image_[offset]), offset / target_.unit_bytes);
        }
        return std::move(text_);
    }

private:
    Word word_at(std::size_t index) const {
        return load_word(&image_[index * target_.word_bytes], target_.word_bytes);
    }
    Address address_of(std::size_t index) const { return index * target_.cpu.stride(); }

    /// The index of the word at this address, if the image has a whole word there.
    std::optional<std::size_t> index_of(Address address) const {
        const Address index = address / target_.cpu.stride();
        return address % target_.cpu.stride() == 0 && index < count_ ? std::optional(index) : std::nullopt;
    }

    Address branch_target(std::size_t start) const {
        const Word word = word_at(start + target_.cpu.branch);
        return target_.cpu.relative ? address_of(start) + sign_extend(word, target_.word_bytes * 8) : word;
    }

    bool branches_to_next(std::size_t start) const {
        return branch_target(start) == address_of(start + target_.cpu.operand_count);
    }

    /// An image does not mark its code, so this guesses. It follows the control flow from the first word, and
    /// from every instruction that branches to its successor. Instructions never overlap, and are not all
    /// zeros.
    void find_instructions() {
        const std::size_t length = target_.cpu.operand_count;
        std::vector<bool> taken(count_);
        // The boot area's second instruction always branches, although its operands differ. Data follows it.
        if (target_.platform.boot_area_size != 0 && count_ > 6 && word_at(5) == target_.platform.boot_jump) {
            taken[6] = true;
        }
        const auto can_be_code = [&](std::size_t start) {
            Word bits = 0;
            for (std::size_t index = start; index < start + length; ++index) {
                if (index >= count_ || taken[index]) {
                    return false;
                }
                bits |= word_at(index);
            }
            return bits != 0;
        };
        std::vector<std::size_t> pending;
        for (std::size_t seed = 0; seed + length <= count_; ++seed) {
            if (seed == 0 || branches_to_next(seed)) {
                pending.push_back(seed);
            }
            while (!pending.empty()) {
                const std::size_t start = pending.back();
                pending.pop_back();
                if (!can_be_code(start)) {
                    continue;
                }
                starts_[start] = true;
                std::fill_n(taken.begin() + static_cast<std::ptrdiff_t>(start), length, true);
                if (const auto destination = index_of(branch_target(start))) {
                    pending.push_back(*destination);
                }
                if (word_at(start + target_.cpu.source) != word_at(start + target_.cpu.target)) {
                    pending.push_back(start + length);
                }
            }
        }
    }

    /// Keeps the symbols that are valid, unique label names.
    void adopt_symbols(const SymbolTable& symbols) {
        std::unordered_set<std::string_view> seen;
        for (const auto& [name, address] : symbols.all()) {
            const bool is_name = !name.empty() && name != "." && !is_digit(name.front()) &&
                                 std::ranges::all_of(name, is_name_part) && !name.starts_with(".L");
            const auto index = index_of(address);
            if (is_name && index && !target_.predefined.contains(name) && seen.insert(name).second) {
                names_[*index].push_back(name);
                labelled_[*index] = true;
            }
        }
    }

    /// Marks the words that operands refer to. Relative operands get no labels.
    void label_operands() {
        for (std::size_t start = 0; start < count_ && !target_.cpu.relative; ++start) {
            for (unsigned operand = 0; starts_[start] && operand < target_.cpu.operand_count; ++operand) {
                const Address address = without_indirection(word_at(start + operand));
                const auto index = index_of(address);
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
        return operand == target_.cpu.branch && branches_to_next(start);
    }

    std::string label_of(std::size_t index) const {
        const auto named = names_.find(index);
        return named != names_.end() ? named->second.back() : fmt::format(".L{:x}", address_of(index));
    }

    /// `distance` is the word's offset from `.`, for a label inside an instruction.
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

    /// Compiled code keeps the addresses of imports in constants, mostly negated.
    std::string format_data(Word word) const {
        const Word negated = -word & low_bits(target_.word_bytes * 8);
        for (const auto& [address, sign] : {std::pair(word, ""), std::pair(negated, "-")}) {
            const auto index = imports_start_ && address > *imports_start_ ? index_of(address) : std::nullopt;
            if (index && names_.contains(*index)) {
                return sign + label_of(*index);
            }
        }
        return format_number(word);
    }

    std::string format_operand(Word word, bool is_branch) const {
        const Address address = without_indirection(word);
        const std::string_view suffix = address == word ? "" : "|I";
        const auto named = registers_.find(address);
        if (named != registers_.end() && (!is_branch || address != word)) {
            return named->second + std::string(suffix);
        }
        const auto index = index_of(address);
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
                operands += format_operand(word_at(start + operand), operand == target_.cpu.branch);
            }
        }
        write_line("subleq  " + operands, address_of(start));
        return target_.cpu.operand_count;
    }

    std::size_t write_data(std::size_t start) {
        constexpr std::size_t words_per_line = 4;
        const auto continues = [&](std::size_t index) {
            return index < count_ && (index == start || (!starts_[index] && !labelled_[index]));
        };
        std::size_t end = start;
        while (continues(end) && word_at(end) == 0) {
            ++end;
        }
        if (end - start > words_per_line) {
            write_line(fmt::format(".space  {}", address_of(end - start)), address_of(start));
            return end - start;
        }
        std::string values;
        for (end = start; continues(end) && end - start < words_per_line; ++end) {
            values += (values.empty() ? "" : ", ") + format_data(word_at(end));
        }
        write_line(".word   " + values, address_of(start));
        return end - start;
    }

    void write_line(const std::string& statement, Address address) {
        // Address comments would make the source of a large image exceed the assembler's limit.
        constexpr std::size_t largest_annotated_image = 8 << 20;
        text_ += image_.size() > largest_annotated_image
                     ? '\t' + statement + '\n'
                     : fmt::format("        {:47} # {:#x}\n", statement, address);
    }

    const Bytes& image_;
    const Target& target_;
    std::size_t count_;        ///< of whole words
    std::vector<bool> starts_; ///< for each word, whether an instruction starts there
    std::vector<bool> labelled_;
    std::optional<Address> imports_start_;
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

} // namespace minuend::subleq_asm
