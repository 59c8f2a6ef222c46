#pragma once

#include "core/types.hpp"

#include <array>

namespace minuend::esi {

/// A list of records that is only appended to and read in order. A record takes a byte that marks the fields
/// in which it differs from the one before, then those differences in LEB128: a few bytes in place of forty.
template <std::size_t fields>
class PackedRecords {
public:
    static_assert(fields <= 8);
    using Record = std::array<std::uint64_t, fields>;

    std::size_t size() const { return size_; }

    void push_back(const Record& record) {
        const std::size_t marks = bytes_.size();
        bytes_.push_back(0);
        for (std::size_t field = 0; field < fields; ++field) {
            if (const std::uint64_t difference = record[field] - last_[field]; difference != 0) {
                bytes_[marks] |= 1U << field;
                write(difference);
            }
        }
        last_ = record;
        ++size_;
    }

    template <typename Visit>
    void for_each(const Visit& visit) const {
        Record record{};
        for (const std::uint8_t* at = bytes_.data(); at != bytes_.data() + bytes_.size();) {
            const unsigned marks = *at++;
            for (std::size_t field = 0; field < fields; ++field) {
                record[field] += (marks >> field & 1) != 0 ? read(at) : 0;
            }
            visit(record);
        }
    }

private:
    /// The sign goes in the lowest bit, so that a small step back is short too.
    void write(std::uint64_t difference) {
        std::uint64_t rest = difference << 1 ^ -(difference >> 63);
        for (; rest >= 0x80; rest >>= 7) {
            bytes_.push_back(static_cast<std::uint8_t>(rest | 0x80));
        }
        bytes_.push_back(static_cast<std::uint8_t>(rest));
    }

    static std::uint64_t read(const std::uint8_t*& at) {
        std::uint64_t value = 0;
        for (unsigned shift = 0;; shift += 7) {
            value |= std::uint64_t{*at & 0x7FU} << shift;
            if (*at++ < 0x80) {
                return value >> 1 ^ -(value & 1);
            }
        }
    }

    Bytes bytes_;
    Record last_{};
    std::size_t size_ = 0;
};

} // namespace minuend::esi
