#include "frontend/debugger/core/state_store.hpp"

#include "core/words.hpp"

#include <algorithm>

namespace minuend::debug {

namespace {

constexpr std::size_t min_chunk_bytes = 1 << 10;
constexpr std::size_t max_chunk_bytes = 16 << 10;
/// The approximate overhead of the map and the allocator for each chunk.
constexpr std::size_t chunk_overhead = 96;

/// Content-defined chunking: a chunk ends where a hash of eight bytes has one value in 512. A new page of
/// memory shifts the rest by a multiple of four bytes, so only those offsets are tried.
std::size_t chunk_length(std::span<const std::uint8_t> rest) {
    const std::size_t most = std::min(rest.size(), max_chunk_bytes);
    for (std::size_t at = min_chunk_bytes; at + 8 <= most; at += 4) {
        if (load_cell<std::uint64_t>(&rest[at]) * 0x9E3779B97F4A7C15 >> 55 == 1) {
            return at;
        }
    }
    return most;
}

} // namespace

StateStore::Chunk& StateStore::find_or_add(std::string_view bytes) {
    auto chunk = chunks_.find(bytes);
    if (chunk == chunks_.end()) {
        chunk = chunks_.emplace(bytes, Use{}).first;
        bytes_ += bytes.size() + chunk_overhead;
    }
    return *chunk;
}

/// Tries the previous state's chunks in order first: most match, and comparing is much faster than hashing.
StateStore::Handle StateStore::add(std::span<const std::uint8_t> state) {
    Handle handle;
    std::size_t expected = 0;
    while (!state.empty()) {
        const std::string_view rest = as_text(state);
        const bool is_expected = expected < latest_.size() && rest.starts_with(latest_[expected]->first);
        Chunk& chunk = is_expected ? *latest_[expected] : find_or_add(rest.substr(0, chunk_length(state)));
        expected = is_expected ? expected + 1 : chunk.second.index + 1;
        ++chunk.second.count;
        handle.push_back(&chunk);
        state = state.subspan(chunk.first.size());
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
    for (Chunk* chunk : handle) {
        if (--chunk->second.count == 0) {
            bytes_ -= chunk->first.size() + chunk_overhead;
            chunks_.erase(chunks_.find(chunk->first));
        }
    }
}

void StateStore::read(const Handle& handle, Bytes& state) {
    state.clear();
    for (const Chunk* chunk : handle) {
        const auto* first = reinterpret_cast<const std::uint8_t*>(chunk->first.data());
        state.insert(state.end(), first, first + chunk->first.size());
    }
}

} // namespace minuend::debug
