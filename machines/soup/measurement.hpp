#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace minuend {
class Archive;
}

namespace minuend::soup {

/// One row of the log.
struct Measurement {
    std::uint64_t epochs = 0;
    std::uint64_t programs = 0;
    std::uint64_t brotli_size = 0;
    /// Shannon entropy less compressed size, in bits per byte. Near 0 for noise and for a single repeated
    /// byte; high when varied programs are repeated.
    double higher_entropy = 0;
    std::optional<std::uint64_t> replicators;

    double bits_per_byte() const;
    void serialize(Archive& archive);
    bool operator==(const Measurement&) const = default;
};

Measurement measure(std::span<const std::uint8_t> soup, std::uint64_t epochs);

// The log is CSV with cubff's columns.
std::string log_header(bool with_replicators);
std::string log_row(const Measurement& row, bool with_replicators);

} // namespace minuend::soup
