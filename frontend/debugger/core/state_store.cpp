#include "frontend/debugger/core/state_store.hpp"

#include "core/words.hpp"

#include <algorithm>

namespace minuend::debug {

namespace {

constexpr std::size_t shortest_piece = 1 << 10;
constexpr std::size_t longest_piece = 16 << 10;
/// What the map and the allocator add to each piece, roughly.
constexpr std::size_t piece_overhead = 96;

/// Ends a piece where the hash of eight bytes has one value in 512. A memory that gains a page moves what
/// follows by a multiple of four bytes, so no other places need be tried.
std::size_t piece_length(std::span<const std::uint8_t> rest) {
    const std::size_t most = std::min(rest.size(), longest_piece);
    for (std::size_t at = shortest_piece; at + 8 <= most; at += 4) {
        if (load_cell<std::uint64_t>(&rest[at]) * 0x9E3779B97F4A7C15 >> 55 == 1) {
            return at;
        }
    }
    return most;
}

} // namespace

StateStore::Piece& StateStore::find_or_add(std::string_view bytes) {
    auto piece = pieces_.find(bytes);
    if (piece == pieces_.end()) {
        piece = pieces_.emplace(bytes, Use{}).first;
        bytes_ += bytes.size() + piece_overhead;
    }
    return *piece;
}

/// Most of a state is as in the one before, and comparing is several times as quick as cutting and hashing.
StateStore::Handle StateStore::add(std::span<const std::uint8_t> state) {
    Handle handle;
    std::size_t expected = 0;
    while (!state.empty()) {
        const std::string_view rest = as_text(state);
        const bool is_expected = expected < latest_.size() && rest.starts_with(latest_[expected]->first);
        Piece& piece = is_expected ? *latest_[expected] : find_or_add(rest.substr(0, piece_length(state)));
        expected = is_expected ? expected + 1 : piece.second.index + 1;
        ++piece.second.count;
        handle.push_back(&piece);
        state = state.subspan(piece.first.size());
    }
    for (std::size_t index = 0; index < handle.size(); ++index) {
        handle[index]->second.index = index;
    }
    bytes_ += handle.size() * sizeof(void*);
    latest_ = std::move(handle);
    return latest_;
}

void StateStore::release(const Handle& handle) {
    if (handle == latest_) {
        latest_.clear();
    }
    bytes_ -= handle.size() * sizeof(void*);
    for (Piece* piece : handle) {
        if (--piece->second.count == 0) {
            bytes_ -= piece->first.size() + piece_overhead;
            pieces_.erase(pieces_.find(piece->first));
        }
    }
}

void StateStore::read(const Handle& handle, Bytes& state) {
    state.clear();
    for (const Piece* piece : handle) {
        const auto* first = reinterpret_cast<const std::uint8_t*>(piece->first.data());
        state.insert(state.end(), first, first + piece->first.size());
    }
}

} // namespace minuend::debug
