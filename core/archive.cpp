#include "core/archive.hpp"

#include "core/error.hpp"
#include "core/huge_pages.hpp"
#include "core/words.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace minuend {

namespace {

constexpr std::size_t count_bytes = 8;
constexpr std::size_t stream_buffer_bytes = 128 << 10;

} // namespace

/// The state of a streaming save. With no sink, it only measures.
struct Archive::Stream {
    Sizes sizes;
    std::function<void(Piece)> sink;
    Bytes buffer;
    std::uint64_t sent = 0;
    std::size_t groups_begun = 0;

    std::uint64_t position() const { return sent + buffer.size(); }

    void save(const std::function<void(Archive&)>& fields) {
        Archive archive = saving(buffer);
        archive.stream_ = this;
        fields(archive);
        flush();
    }

    void add(Piece piece) {
        if (sink && buffer.size() + piece.size() < stream_buffer_bytes) {
            buffer.insert(buffer.end(), piece.begin(), piece.end());
        } else {
            flush();
            send(piece);
        }
    }

    void flush() {
        send(buffer);
        buffer.clear();
    }

    void send(Piece piece) {
        sent += piece.size();
        if (sink && !piece.empty()) {
            sink(piece);
        }
    }
};

Archive Archive::saving(Bytes& bytes) {
    Archive archive;
    archive.out_ = &bytes;
    return archive;
}

Archive Archive::loading(std::span<const std::uint8_t> bytes) {
    Archive archive;
    archive.in_ = bytes;
    archive.left_ = bytes.size();
    return archive;
}

Archive Archive::loading(std::uint64_t size, std::function<Piece()> next_piece) {
    Archive archive;
    archive.left_ = size;
    archive.next_piece_ = std::move(next_piece);
    return archive;
}

Archive::Sizes Archive::measure(const std::function<void(Archive&)>& fields) {
    Stream stream;
    stream.save(fields);
    return {stream.sent, std::move(stream.sizes.groups)};
}

void Archive::stream(const std::function<void(Archive&)>& fields, const Sizes& sizes,
                     const std::function<void(Piece)>& sink) {
    Stream{sizes, sink}.save(fields);
}

void Archive::raw(std::span<std::uint8_t> bytes) {
    if (stream_ != nullptr) {
        stream_->add(bytes);
    } else if (!is_loading()) {
        append_densely(*out_, bytes);
    } else {
        require(bytes.size() <= left_, "it ends too early");
        while (!bytes.empty()) {
            const Piece piece = take(bytes.size());
            std::copy_n(piece.data(), piece.size(), bytes.data());
            bytes = bytes.subspan(piece.size());
        }
    }
}

void Archive::skip(std::uint64_t count) {
    require(count <= left_, "it ends too early");
    while (count != 0) {
        count -= take(count).size();
    }
}

Archive::Piece Archive::take(std::uint64_t most) {
    if (in_.empty() && next_piece_) {
        in_ = next_piece_();
    }
    if (in_.empty()) {
        throw Error("the saved state is damaged: it ends too early");
    }
    const Piece piece = in_.first(std::min<std::uint64_t>(most, in_.size()));
    in_ = in_.subspan(piece.size());
    left_ -= piece.size();
    return piece;
}

void Archive::group(const std::function<void()>& fields) {
    if (is_loading()) {
        const std::size_t size = length(0);
        const std::uint64_t after = std::exchange(left_, size) - size;
        fields();
        skip(left_);
        left_ = after;
    } else if (stream_ != nullptr) {
        std::vector<std::uint64_t>& sizes = stream_->sizes.groups;
        const std::size_t index = stream_->groups_begun++;
        sizes.resize(std::max(sizes.size(), index + 1));
        length(sizes[index]);
        const std::uint64_t start = stream_->position();
        fields();
        const std::uint64_t size = stream_->position() - start;
        if (std::exchange(sizes[index], size) != size && stream_->sink) {
            throw Error("the state changed while it was being saved");
        }
    } else {
        length(0);
        const std::size_t start = out_->size();
        fields();
        const std::uint64_t size = out_->size() - start;
        store_word(&(*out_)[start - count_bytes], count_bytes, size);
    }
}

void Archive::section(std::string_view name, const std::function<void()>& fields) {
    std::string stored(name);
    field(stored);
    if (stored != name) {
        require(false, "the part '" + std::string(name) + "' is missing");
    }
    group(fields);
}

bool Archive::has_more() const {
    return !is_loading() || left_ != 0;
}

void Archive::require(bool holds, std::string_view what) const {
    if (!holds && is_loading()) {
        throw Error("the saved state is damaged: " + std::string(what));
    }
}

void Archive::field(Bytes& bytes) {
    const std::size_t size = length(bytes.size());
    if (is_loading()) {
        reserve_densely(bytes, size);
        bytes.resize(size);
    }
    raw(bytes);
}

void Archive::field(std::string& text) {
    text.resize(length(text.size()));
    raw({reinterpret_cast<std::uint8_t*>(text.data()), text.size()});
}

void Archive::field(double& value) {
    auto bits = std::bit_cast<std::uint64_t>(value);
    integer(bits, sizeof bits);
    value = std::bit_cast<double>(bits);
}

void Archive::integer(std::uint64_t& value, std::size_t bytes) {
    if (!is_loading()) {
        for (std::size_t i = 0; i < bytes; ++i) {
            out_->push_back(static_cast<std::uint8_t>(value >> (8 * i)));
        }
        if (stream_ != nullptr && out_->size() >= stream_buffer_bytes) {
            stream_->flush();
        }
        return;
    }
    std::array<std::uint8_t, sizeof value> stored{};
    raw(std::span(stored).first(bytes));
    value = load_cell<std::uint64_t>(stored.data());
}

std::size_t Archive::length(std::size_t current) {
    std::uint64_t count = current;
    integer(count, count_bytes);
    require(count <= left_, "a length reaches past its end");
    return count;
}

} // namespace minuend
