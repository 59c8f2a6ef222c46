#include "frontend/audio/wav_file.hpp"

#include "core/archive.hpp"
#include "core/error.hpp"

#include <fmt/core.h>
#include <utility>

namespace minuend {

namespace {

constexpr std::uint32_t wav_header_bytes = 44;
constexpr std::uint32_t max_wav_data_bytes = UINT32_MAX - wav_header_bytes;
/// What sox writes, and reads as unknown.
constexpr std::uint32_t unknown_wav_length = 0x7FFFF000;

Bytes wav_header(std::uint32_t data_bytes) {
    Bytes header;
    const auto text = [&](std::string_view tag) { header.insert(header.end(), tag.begin(), tag.end()); };
    const auto numbers = [&](auto... values) { Archive::saving(header)(values...); };
    constexpr std::uint32_t format_bytes = 16;
    constexpr std::uint16_t pcm = 1;
    constexpr std::uint16_t channels = 2;
    constexpr std::uint16_t frame_bytes = sizeof(AudioFrame);
    constexpr std::uint16_t sample_bits = 16;
    text("RIFF");
    numbers(wav_header_bytes - 8 + data_bytes);
    text("WAVEfmt ");
    numbers(format_bytes, pcm, channels, audio_rate, audio_rate * frame_bytes, frame_bytes, sample_bits);
    text("data");
    numbers(data_bytes);
    return header;
}

} // namespace

WavFile::WavFile(const std::string& path) : file_(path) {}

void WavFile::write(std::span<const AudioFrame> frames) {
    // The header waits for the run to start, so that a refused run sends nothing down a pipe.
    if (!std::exchange(has_header_, true)) {
        file_.write(wav_header(unknown_wav_length));
    }
    if (frames.size_bytes() > max_wav_data_bytes - data_bytes_) {
        throw Error(fmt::format("'{}' is full: a WAV file holds 4 GiB, or six hours of sound", file_.path()));
    }
    file_.write({reinterpret_cast<const std::uint8_t*>(frames.data()), frames.size_bytes()});
    data_bytes_ += frames.size_bytes();
}

void WavFile::commit() {
    write({});
    file_.rewrite_start(wav_header(data_bytes_));
    file_.commit();
}

} // namespace minuend
