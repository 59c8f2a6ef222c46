#pragma once

#include "core/memory.hpp"
#include "machines/subleq/jit/target/target_info.hpp"

#include <algorithm>
#include <span>
#include <string_view>
#include <unordered_map>

namespace minuend::subleq::jit {

/// The tables of all the translations in a cache. Equal tables are stored once, so that the host's
/// first-level cache holds more of them.
class TablePool {
public:
    explicit TablePool(std::uint64_t max_bytes)
        : capacity_(max_bytes / sizeof(Word32)), storage_(max_bytes) {}

    const Word32* data() const { return reinterpret_cast<const Word32*>(storage_.data()); }
    std::uint64_t size() const { return size_; }

    /// Returns the index of the table's first entry, or nothing if there is no room.
    std::optional<Word32> add(std::span<const Word32> table) {
        const std::string_view bytes(reinterpret_cast<const char*>(table.data()), table.size_bytes());
        if (const auto found = starts_.find(bytes); found != starts_.end()) {
            return found->second;
        }
        if (size_ + table.size() > capacity_) {
            return std::nullopt;
        }
        char* const copy = reinterpret_cast<char*>(storage_.data()) + size_ * sizeof(Word32);
        std::ranges::copy(bytes, copy);
        const auto start = static_cast<Word32>(std::exchange(size_, size_ + table.size()));
        starts_.emplace(std::string_view(copy, bytes.size()), start);
        return start;
    }

private:
    std::uint64_t capacity_;
    std::uint64_t size_ = 0;
    Memory storage_;
    std::unordered_map<std::string_view, Word32> starts_;
};

} // namespace minuend::subleq::jit
