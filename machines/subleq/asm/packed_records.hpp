#pragma once

#include "core/types.hpp"

#include <array>
#include <bit>

namespace minuend::subleq_asm {

/// An append-only, delta-encoded list. A record is treated as 32-bit fields. It is stored as a mask of the
/// fields that differ from the previous record, and then those differences, all in LEB128: a few bytes in
/// place of forty.
template <typename Record>
class PackedRecords {
public:
    static_assert(std::has_unique_object_representations_v<Record>, "a record must have no padding");

    std::size_t size() const { return size_; }

    void push_back(const Record& record) {
        const auto fields = std::bit_cast<Fields>(record);
        std::uint32_t changed = 0;
        for (std::size_t field = 0; field < fields.size(); ++field) {
            changed |= fields[field] != last_[field] ? 1U << field : 0;
        }
        for (write(changed); changed != 0; changed &= changed - 1) {
            const std::uint32_t difference =
                fields[std::countr_zero(changed)] - last_[std::countr_zero(changed)];
            write(difference << 1 ^ -(difference >> 31)); // zigzag: small negative differences are short too
        }
        last_ = fields;
        ++size_;
    }

    template <typename Visit>
    void for_each(const Visit& visit) const {
        Fields fields{};
        for (const std::uint8_t* at = bytes_.data(); at != bytes_.data() + bytes_.size();) {
            for (std::uint32_t changed = read(at); changed != 0; changed &= changed - 1) {
                const std::uint32_t zigzag = read(at);
                fields[std::countr_zero(changed)] += zigzag >> 1 ^ -(zigzag & 1);
            }
            visit(std::bit_cast<Record>(fields));
        }
    }

private:
    using Fields = std::array<std::uint32_t, sizeof(Record) / 4>;

    void write(std::uint32_t value) {
        for (; value >= 0x80; value >>= 7) {
            bytes_.push_back(static_cast<std::uint8_t>(value | 0x80));
        }
        bytes_.push_back(static_cast<std::uint8_t>(value));
    }

    static std::uint32_t read(const std::uint8_t*& at) {
        std::uint32_t value = *at & 0x7FU;
        for (unsigned shift = 7; *at++ >= 0x80; shift += 7) {
            value |= (*at & 0x7FU) << shift;
        }
        return value;
    }

    Bytes bytes_;
    Fields last_{};
    std::size_t size_ = 0;
};

} // namespace minuend::subleq_asm
