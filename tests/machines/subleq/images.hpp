#pragma once

#include "core/words.hpp"
#include "tests/support/rig.hpp"

namespace minuend::test {

inline Program image_of(const std::vector<std::int64_t>& words, unsigned word_bytes) {
    Program program{"test", Bytes(words.size() * word_bytes)};
    for (std::size_t i = 0; i < words.size(); ++i) {
        store_word(&program.image[i * word_bytes], word_bytes, static_cast<Word>(words[i]));
    }
    return program;
}

} // namespace minuend::test
