#pragma once

#include "core/types.hpp"

#include <memory>
#include <span>
#include <string>

namespace minuend {

class Descriptor;

/// Random access to a file that may not fit in memory. Copies share it, and may be used on any thread.
class InputFile {
public:
    /// A pipe or a built-in file is read whole, up to `max_held_bytes`. Throws Error if it is unreadable.
    static InputFile open(const std::string& path, std::uint64_t max_held_bytes);
    static InputFile holding(std::string name, Bytes bytes);
    /// `bytes` must outlive the result.
    static InputFile viewing(std::string name, std::span<const std::uint8_t> bytes);

    const std::string& name() const { return name_; }
    /// The size when it was opened.
    std::uint64_t size() const { return size_; }
    /// Returns fewer than `count` bytes only at the end of the file. They are valid until `buffer` changes.
    std::span<const std::uint8_t> read(std::uint64_t offset, std::uint64_t count, Bytes& buffer) const;

private:
    std::string name_;
    std::uint64_t size_ = 0;
    std::shared_ptr<const Descriptor> file_;
    std::shared_ptr<const Bytes> held_;
    std::span<const std::uint8_t> bytes_;
};

} // namespace minuend
