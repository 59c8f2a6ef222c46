#pragma once

#include "core/types.hpp"

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>

namespace minuend::debug {

/// Holds saved states, and whatever they have in common only once. States are cut into pieces by their
/// content, so the sharing survives an insertion that moves all that follows it.
class StateStore {
public:
    struct Use {
        std::size_t count = 0;
        std::size_t index = 0; ///< where it stood in the last state that had it
    };
    using Piece = std::pair<const std::string, Use>;
    using Handle = std::vector<Piece*>;

    Handle add(std::span<const std::uint8_t> state);
    void release(const Handle& handle);
    static void read(const Handle& handle, Bytes& state);
    std::uint64_t bytes() const { return bytes_; }

private:
    struct Hash : std::hash<std::string_view> {
        using is_transparent = void;
    };

    Piece& find_or_add(std::string_view bytes);

    std::unordered_map<std::string, Use, Hash, std::equal_to<>> pieces_;
    Handle latest_; ///< empty once it has been released
    std::uint64_t bytes_ = 0;
};

} // namespace minuend::debug
