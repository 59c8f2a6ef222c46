#include "hdl/cosim/wave_recorder.hpp"

#include "core/error.hpp"

#include <fmt/core.h>
#include <fstream>

namespace minuend::hdl {

WaveRecorder::WaveRecorder(CoreMaker make_core, std::optional<std::uint64_t> last_clocks)
    : path_(work_.path("wave.fst")), live_(make_core()) {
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

    std::ifstream wave(path_, std::ios::binary);
    std::string piece(1 << 16, '\0');
    std::uint64_t copied = 0;
    while (wave.read(piece.data(), static_cast<std::streamsize>(piece.size())).gcount() > 0) {
        file.write(std::string_view(piece).substr(0, wave.gcount()));
        copied += wave.gcount();
    }
    if (copied == 0 || wave.bad()) {
        throw Error(fmt::format("cannot write the wave to {}; TMPDIR chooses another place", work_.folder()));
    }
    file.commit();
}

} // namespace minuend::hdl
