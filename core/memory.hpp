#pragma once

#include "core/types.hpp"

#include <cstring>
#include <span>

namespace minuend {

class Archive;

/// Zeroed bytes that cost host memory only once they are touched.
class Memory {
public:
    static constexpr std::uint64_t max_bytes = std::uint64_t{16} << 30;

    Memory() = default;
    /// Throws Error if the host cannot reserve that much address space.
    explicit Memory(std::uint64_t bytes);
    Memory(Memory&& other) noexcept;
    Memory& operator=(Memory&& other) noexcept;
    ~Memory();

    std::uint8_t* data() const { return data_; }
    std::uint64_t size() const { return size_; }
    std::span<std::uint8_t> bytes() const { return {data_, size_}; }

    /// Zeroes everything and releases the pages. data() does not change.
    void clear();
    /// Saves or loads the contents, not the size. The cost is proportional to the pages that were touched.
    void serialize(Archive& archive);

private:
    std::uint8_t* data_ = nullptr;
    std::uint64_t size_ = 0;
};

} // namespace minuend
