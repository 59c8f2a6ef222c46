#include "machines/subleq/asm/linker.hpp"

#include "core/words.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

class Lister {
public:
    explicit Lister(const Module& module)
        : module_(module), target_(module.target), lines_shown_(module.inputs.size()),
          address_digits_(std::min(2 * target_.word_bytes, 8U)),
          left_width_(address_digits_ + 2 + target_.cpu.operand_count * (2 * target_.word_bytes + 1)) {}

    std::string list() && {
        // A file's remaining lines are shown after the last line that emits bytes.
        std::vector<std::size_t> ranges_left(module_.inputs.size());
        module_.for_each_range([&](const EmittedRange& range) { ++ranges_left[range.position.input]; });
        module_.for_each_range([&](const EmittedRange& range) {
            const std::uint32_t input = range.position.input;
            show_lines_before(input, range.position.line);
            show_range(range);
            if (--ranges_left[input] == 0) {
                show_lines_before(input, module_.inputs[input].source->line_count() + 1);
            }
        });
        return std::move(text_);
    }

private:
    void show_lines_before(std::uint32_t input, std::uint32_t line) {
        if (input != current_input_) {
            text_ += fmt::format("{}{}:\n", text_.empty() ? "" : "\n", module_.inputs[input].name);
            current_input_ = input;
        }
        while (lines_shown_[input] + 1 < line) {
            show_line("", input, lines_shown_[input] + 1);
        }
    }

    void show_line(const std::string& left, std::uint32_t input, std::uint32_t line) {
        // A line is shown once for each of its statements, so repeating a long one would take quadratic
        // space.
        constexpr std::size_t longest_repeated = 200;
        const std::string_view source = module_.inputs[input].source->line(line);
        const bool is_left_out = line <= lines_shown_[input] && source.size() > longest_repeated;
        lines_shown_[input] = std::max(lines_shown_[input], line);
        const std::string row =
            fmt::format("{:{}}{:6}  {}", left, left_width_, line, is_left_out ? "..." : source);
        text_.append(row, 0, row.find_last_not_of(" \t") + 1) += '\n';
    }

    void show_range(const EmittedRange& range) {
        constexpr std::uint64_t max_rows = 64;
        const Section& section = module_.sections[range.section];
        const std::uint64_t row_size = target_.cpu.operand_count * target_.word_bytes;
        const auto bytes = section.bytes.empty() ? std::span<const std::uint8_t>()
                                                 : std::span(section.bytes).subspan(range.offset, range.size);
        const auto row_at = [&](std::uint64_t offset) {
            const Address address =
                section.address.value_or(0) + (range.offset + offset) / target_.unit_bytes;
            return format_row(address, bytes.subspan(offset, std::min(row_size, bytes.size() - offset)));
        };
        show_line(row_at(0), range.position.input, range.position.line);

        for (std::uint64_t offset = row_size; offset < bytes.size(); offset += row_size) {
            if (offset == max_rows * row_size) {
                text_ +=
                    fmt::format("{:{}}  ... {} more bytes\n", "", address_digits_, bytes.size() - offset);
                break;
            }
            text_ += row_at(offset) + '\n';
        }
    }

    /// Whole words as numbers, and any other bytes one by one.
    std::string format_row(Address address, std::span<const std::uint8_t> bytes) const {
        std::string row = fmt::format("{:0{}x} ", address, address_digits_);
        const bool whole_words =
            address % target_.cpu.stride() == 0 && bytes.size() % target_.word_bytes == 0;
        const unsigned size = whole_words ? target_.word_bytes : 1;
        for (std::size_t offset = 0; offset < bytes.size(); offset += size) {
            row += fmt::format("{}{:0{}x}", offset % target_.word_bytes == 0 ? " " : "",
                               load_word(&bytes[offset], size), 2 * size);
        }
        return row;
    }

    const Module& module_;
    const Target& target_;
    std::vector<std::uint32_t> lines_shown_;
    unsigned address_digits_;
    unsigned left_width_;
    std::optional<std::uint32_t> current_input_;
    std::string text_;
};

} // namespace

std::string make_listing(const Module& module) {
    return Lister(module).list();
}

} // namespace minuend::subleq_asm
