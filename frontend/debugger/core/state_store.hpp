#pragma once

#include "core/types.hpp"

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>

namespace minuend::debug {

/// Stores saved states with deduplication. Chunk boundaries depend on content, so states still share chunks
/// after an insertion.
class StateStore {
public:
    struct Use {
        std::size_t count = 0;
        std::size_t index = 0; ///< its index in the last state that used it
    };
    using Chunk = std::pair<const std::string, Use>;
    using Handle = std::vector<Chunk*>;

    Handle add(std::span<const std::uint8_t> state);
    void release(const Handle& handle);
    static void read(const Handle& handle, Bytes& state);
    std::uint64_t bytes() const { return bytes_; }

private:
    struct Hash : std::hash<std::string_view> {
        using is_transparent = void;
    };

    Chunk& find_or_add(std::string_view bytes);

    std::unordered_map<std::string, Use, Hash, std::equal_to<>> chunks_;
    Handle latest_; ///< empty once it has been released
    std::uint64_t bytes_ = 0;
};

} // namespace minuend::debug
