#include "machines/subleq/asm/code_finder.hpp"

#include "core/words.hpp"
#include "machines/esi/boot_area.hpp"

namespace minuend::esi {

Word ImageWords::operator[](std::size_t index) const {
    return load_word(&image_[index * target_.word_bytes], target_.word_bytes);
}

Address ImageWords::operand(std::size_t start, unsigned operand) const {
    const Word word = (*this)[start + operand];
    return target_.cpu.relative ? address_of(start) + sign_extend(word, target_.word_bytes * 8) : word;
}

std::optional<std::size_t> ImageWords::index_of(Address address) const {
    const Address index = address / target_.cpu.stride();
    return address % target_.cpu.stride() == 0 && index < count() ? std::optional(index) : std::nullopt;
}

bool ImageWords::branches_to_next(std::size_t start) const {
    return operand(start, target_.cpu.branch) == address_of(start + target_.cpu.operand_count);
}

std::vector<bool> find_instructions(const ImageWords& words, const Target& target) {
    std::vector<bool> starts(words.count());
    std::vector<bool> taken(words.count());
    // The boot area's second instruction always branches, though nothing in it says so. Data comes next.
    if (target.conventions == Conventions::esi && words.count() > 6 && words[5] == boot_jump) {
        taken[6] = true;
    }
    const auto claim = [&](std::size_t start) {
        const std::size_t end = start + target.cpu.operand_count;
        bool all_zero = true;
        for (std::size_t index = start; index < end; ++index) {
            if (index >= words.count() || taken[index]) {
                return false;
            }
            all_zero = all_zero && words[index] == 0;
        }
        for (std::size_t index = start; index < end && !all_zero; ++index) {
            taken[index] = starts[start] = true;
        }
        return !all_zero;
    };

    std::vector<std::size_t> pending;
    for (std::size_t seed = 0; seed + target.cpu.operand_count <= words.count(); ++seed) {
        if (seed == 0 || words.branches_to_next(seed)) {
            pending.push_back(seed);
        }
        while (!pending.empty()) {
            const std::size_t start = pending.back();
            pending.pop_back();
            if (!claim(start)) {
                continue;
            }
            if (const auto destination = words.index_of(words.operand(start, target.cpu.branch))) {
                pending.push_back(*destination);
            }
            if (words[start + target.cpu.source] != words[start + target.cpu.target]) {
                pending.push_back(start + target.cpu.operand_count);
            }
        }
    }
    return starts;
}

} // namespace minuend::esi
