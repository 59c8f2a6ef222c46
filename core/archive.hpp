#pragma once

#include "core/types.hpp"

#include <array>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace minuend {

/// Serialises or deserialises state, so that one field list serves both directions:
///
///     void Timer::serialize(Archive& archive) { archive(count_, armed_); }
///
/// Values are little-endian. Loading past the end of the data throws Error. Stored data is untrusted,
/// so a field list require()s every invariant that memory safety depends on.
class Archive {
public:
    using Piece = std::span<const std::uint8_t>;
    /// The lengths that a streaming save needs in advance, since each is written before its data.
    struct Sizes {
        std::uint64_t total = 0;
        std::vector<std::uint64_t> groups;
    };

    /// Appends to `bytes`.
    static Archive saving(Bytes& bytes);
    static Archive loading(std::span<const std::uint8_t> bytes);
    /// Loads `size` bytes that arrive in pieces. Each piece must stay valid until the next is requested.
    static Archive loading(std::uint64_t size, std::function<Piece()> next_piece);

    static Sizes measure(const std::function<void(Archive&)>& fields);
    /// Passes to `sink` the bytes that saving() would append, without buffering them all. The fields must not
    /// have changed since measure().
    static void stream(const std::function<void(Archive&)>& fields, const Sizes& sizes,
                       const std::function<void(Piece)>& sink);

    bool is_loading() const { return out_ == nullptr; }
    /// Whether the fields go into the checksum that compares a replay with its recording. State that the
    /// guest cannot observe, and that depends on the host's timing, is then left out.
    bool is_checksum() const { return is_checksum_; }
    void mark_as_checksum() { is_checksum_ = true; }

    template <typename... Fields>
    void operator()(Fields&... fields) {
        (field(fields), ...);
    }
    void raw(std::span<std::uint8_t> bytes);
    /// Skips bytes while loading.
    void skip(std::uint64_t count);
    /// Prefixes the fields with their total length. Loading skips any bytes that they leave unread.
    void group(const std::function<void()>& fields);
    /// A named group. Later versions may append fields to it, guarded by has_more().
    void section(std::string_view name, const std::function<void()>& fields);
    /// True when saving, or when the section being loaded has bytes left.
    bool has_more() const;
    /// Refuses loaded data that breaks an invariant.
    void require(bool holds, std::string_view what) const;

private:
    struct Stream;

    template <typename T>
    void field(T& value) {
        if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
            auto wide = static_cast<std::uint64_t>(value);
            integer(wide, sizeof(T));
            value = static_cast<T>(wide);
        } else {
            value.serialize(*this);
        }
    }
    template <typename T, std::size_t N>
    void field(std::array<T, N>& values) {
        for (T& value : values) {
            field(value);
        }
    }
    template <typename T>
    void field(std::vector<T>& values) {
        const std::size_t count = length(values.size());
        // Growing one element at a time keeps a forged count from allocating much memory.
        for (std::size_t index = 0; index < count; ++index) {
            field(index < values.size() ? values[index] : values.emplace_back());
        }
        values.resize(count);
    }
    void field(Bytes& bytes);
    void field(std::string& text);
    void field(double& value);

    void integer(std::uint64_t& value, std::size_t bytes);
    /// Saves or loads an element count. A loaded one never exceeds the bytes that are left.
    std::size_t length(std::size_t current);
    /// Consumes at least one byte, and at most `most`.
    Piece take(std::uint64_t most);

    bool is_checksum_ = false;
    Bytes* out_ = nullptr;
    Stream* stream_ = nullptr; ///< when streaming, `out_` is this stream's buffer
    Piece in_;
    std::uint64_t left_ = 0; ///< of the innermost group that is being loaded
    std::function<Piece()> next_piece_;
};

} // namespace minuend
