#include "machines/soup/measurement.hpp"

#include "core/archive.hpp"
#include "core/huge_pages.hpp"
#include "machines/soup/tape.hpp"

#include <brotli/encode.h>
#include <cmath>
#include <fmt/core.h>
#include <memory>

namespace minuend::soup {
namespace {

constexpr int brotli_quality = 2;
constexpr int brotli_window_bits = 24;

/// The size that BrotliEncoderCompress() gives for compressible data. Streaming lets the encoder work in huge
/// pages and discard its output, which takes a third off a random soup's measurement.
std::size_t brotli_stream_size(std::span<const std::uint8_t> soup) {
    const std::unique_ptr<BrotliEncoderState, decltype(&BrotliEncoderDestroyInstance)> encoder(
        BrotliEncoderCreateInstance(
            [](void*, std::size_t bytes) -> void* { return allocate_in_huge_pages(bytes); },
            [](void*, void* start) { std::free(start); }, nullptr),
        BrotliEncoderDestroyInstance);
    if (!encoder) {
        throw std::bad_alloc();
    }
    BrotliEncoderSetParameter(encoder.get(), BROTLI_PARAM_QUALITY, brotli_quality);
    BrotliEncoderSetParameter(encoder.get(), BROTLI_PARAM_LGWIN, brotli_window_bits);
    BrotliEncoderSetParameter(encoder.get(), BROTLI_PARAM_SIZE_HINT, soup.size());
    const std::uint8_t* next = soup.data();
    std::size_t left = soup.size();
    std::size_t total = 0;
    while (BrotliEncoderIsFinished(encoder.get()) == BROTLI_FALSE) {
        std::size_t size = 0;
        if (BrotliEncoderCompressStream(encoder.get(), BROTLI_OPERATION_FINISH, &left, &next, &size, nullptr,
                                        nullptr) == BROTLI_FALSE) {
            throw std::bad_alloc();
        }
        BrotliEncoderTakeOutput(encoder.get(), &size);
        total += size;
    }
    return total;
}

std::uint64_t brotli_size(std::span<const std::uint8_t> soup) {
    std::size_t size = brotli_stream_size(soup);
    // In this case the one-shot call, which cubff uses, stores the data uncompressed.
    if (size > BrotliEncoderMaxCompressedSize(soup.size())) {
        Bytes packed(size);
        BrotliEncoderCompress(brotli_quality, brotli_window_bits, BROTLI_MODE_GENERIC, soup.size(),
                              soup.data(), &size, packed.data());
    }
    return size;
}

double shannon_entropy(std::span<const std::uint8_t> soup) {
    // Several tables, so that the increments for a run of equal bytes do not depend on each other.
    constexpr std::size_t tables = 4;
    std::array<std::array<std::uint32_t, 256>, tables> counts{};
    for (std::size_t i = 0; i < soup.size(); i += tables) {
        for (std::size_t table = 0; table < tables; ++table) {
            ++counts[table][soup[i + table]];
        }
    }
    double entropy = 0;
    for (std::size_t byte = 0; byte < 256; ++byte) {
        double count = 0;
        for (const auto& table : counts) {
            count += table[byte];
        }
        const double share = count / static_cast<double>(soup.size());
        entropy -= count == 0 ? 0 : share * std::log2(share);
    }
    return entropy;
}

} // namespace

double Measurement::bits_per_byte() const {
    return static_cast<double>(brotli_size) * 8 / static_cast<double>(programs * program_bytes);
}

void Measurement::serialize(Archive& archive) {
    bool counted = replicators.has_value();
    std::uint64_t count = replicators.value_or(0);
    archive(epochs, programs, brotli_size, higher_entropy, counted, count);
    archive.require(std::abs(higher_entropy) <= 64, "an entropy");
    replicators = counted ? std::optional(count) : std::nullopt;
}

Measurement measure(std::span<const std::uint8_t> soup, std::uint64_t epochs) {
    Measurement row{epochs, soup.size() / program_bytes, brotli_size(soup)};
    // cubff rounds it to a float, which affects the sixth decimal.
    row.higher_entropy = static_cast<float>(shannon_entropy(soup) - row.bits_per_byte());
    return row;
}

std::string log_header(bool with_replicators) {
    return fmt::format("epoch,brotli_size,soup_size,higher_entropy{}\n",
                       with_replicators ? ",number_selfreps" : "");
}

std::string log_row(const Measurement& row, bool with_replicators) {
    std::string text =
        fmt::format("{},{},{},{:.6f}", row.epochs, row.brotli_size, row.programs, row.higher_entropy);
    if (with_replicators) {
        text += row.replicators ? fmt::format(",{}", *row.replicators) : ",";
    }
    return text + '\n';
}

} // namespace minuend::soup
