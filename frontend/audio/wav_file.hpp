#pragma once

#include "core/files.hpp"
#include "core/host.hpp"

namespace minuend {

/// Writes frames as a WAV file of 16-bit stereo samples at audio_rate.
class WavFile {
public:
    /// Throws Error if the path cannot be written. Nothing is replaced until commit().
    explicit WavFile(const std::string& path);

    /// Throws Error if the write fails, or if the frames would pass the format's limit of 4 GiB.
    void write(std::span<const AudioFrame> frames);
    /// Puts the length in the header. A pipe keeps the header's first length, which means "unknown".
    void commit();

private:
    OutputFile file_;
    bool has_header_ = false;
    std::uint32_t data_bytes_ = 0;
};

} // namespace minuend
