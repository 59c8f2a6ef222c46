#include "hdl/cosim/wave_recorder.hpp"

#include "core/error.hpp"

#include <array>
#include <fmt/core.h>
#include <fstream>

namespace minuend::hdl {

namespace {

[[noreturn]] void fail_for_room(const WorkFolder& work) {
    throw Error(
        fmt::format("there is no room for the wave in {}; TMPDIR chooses another place", work.folder()));
}

/// Verilator's writer maps files of its own into memory, and dies if the disk cannot back them.
void require_room(const WorkFolder& work) {
    try {
        OutputFile trial(work.path("trial"));
        trial.write(std::string(64 << 10, ' '));
        trial.flush();
    } catch (const Error&) {
        fail_for_room(work);
    }
}

/// An FST file is blocks, each with a type and a big-endian length. The signals' names come last.
bool is_whole_wave(const std::string& path) {
    std::ifstream wave(path, std::ios::binary | std::ios::ate);
    const std::streamoff size = wave.tellg();
    std::streamoff end = 0;
    std::array<char, 9> head{};
    while (end < size && wave.seekg(end).read(head.data(), head.size())) {
        std::uint64_t length = 0;
        for (const char byte : std::span(head).subspan(1)) {
            length = length << 8 | static_cast<std::uint8_t>(byte);
        }
        end += 1 + static_cast<std::streamoff>(std::min<std::uint64_t>(length, size));
    }
    constexpr std::string_view blocks_of_names = "\4\6\7";
    return end == size && blocks_of_names.find(head[0]) != std::string_view::npos;
}

} // namespace

WaveRecorder::WaveRecorder(CoreMaker make_core, std::optional<std::uint64_t> last_clocks)
    : path_(work_.path("wave.fst")), live_(make_core()) {
    require_room(work_);
    has = live_->has;
    if (last_clocks) {
        twin_.reset(make_core());
        lag_ = *last_clocks;
    } else {
        live_->start_wave(path_.c_str(), 0);
    }
}

void WaveRecorder::clock() {
    if (twin_) {
        twin_inputs_.push_back(in);
        if (twin_inputs_.size() > lag_) {
            advance_twin();
        }
    }
    live_->in = in;
    live_->clock();
    out = live_->out;
}

void WaveRecorder::advance_twin() {
    twin_->in = twin_inputs_.front();
    twin_inputs_.pop_front();
    twin_->clock();
    ++twin_clocks_;
}

void WaveRecorder::save(OutputFile& file) {
    if (twin_) {
        start_wave(path_.c_str(), twin_clocks_);
        try {
            while (!twin_inputs_.empty()) {
                advance_twin();
            }
        } catch (const std::runtime_error&) {
            // The core ended its simulation in this clock, which has been reported.
        }
    }
    end_wave();
    if (!is_whole_wave(path_)) {
        fail_for_room(work_);
    }

    std::ifstream wave(path_, std::ios::binary);
    std::string piece(1 << 16, '\0');
    while (wave.read(piece.data(), static_cast<std::streamsize>(piece.size())).gcount() > 0) {
        file.write(std::string_view(piece).substr(0, wave.gcount()));
    }
    if (wave.bad()) {
        throw Error(fmt::format("cannot read the wave back from {}", work_.folder()));
    }
    file.commit();
}

} // namespace minuend::hdl
