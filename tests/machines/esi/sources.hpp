#pragma once

#include "core/error.hpp"
#include "core/words.hpp"
#include "machines/esi/target.hpp"
#include "machines/loader.hpp"
#include "machines/subleq/asm/assembler.hpp"
#include "tests/support/rig.hpp"

namespace minuend::test {

using Words = std::vector<std::int64_t>;

inline esi::Target target_of(const std::string& machine, const std::vector<std::string>& overrides = {}) {
    return esi::make_target(load_description(registry(), machine, overrides));
}

inline const esi::Target& esi_target() {
    static const esi::Target target = target_of("esi");
    return target;
}

inline subleq_asm::LinkInput source(const std::string& text, const std::string& name = "a.s") {
    return {name, {text.begin(), text.end()}};
}

inline Program linked(const std::vector<subleq_asm::LinkInput>& inputs,
                      const esi::Target& target = esi_target()) {
    return subleq_asm::assemble(inputs, {}, target);
}

/// The signed words of an image from a byte offset on.
inline Words words_of(const Bytes& image, std::size_t from = 0, unsigned word_bytes = 4) {
    Words words;
    for (; from + word_bytes <= image.size(); from += word_bytes) {
        words.push_back(sign_extend(load_word(&image[from], word_bytes), 8 * word_bytes));
    }
    return words;
}

/// The message with which these inputs are refused, or "" if they are not.
inline std::string refusal_of(const std::vector<subleq_asm::LinkInput>& inputs,
                              const esi::Target& target = esi_target()) {
    try {
        linked(inputs, target);
    } catch (const Error& error) {
        return error.what();
    }
    return "";
}

} // namespace minuend::test
