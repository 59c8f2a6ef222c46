#include "hdl/cosim/wave_recorder.hpp"

#include "core/error.hpp"
#include "core/io/input_file.hpp"

#include <fmt/core.h>

namespace minuend::hdl {

namespace {

[[noreturn]] void fail_for_room(const WorkFolder& work) {
    throw Error(
        fmt::format("there is no room for the wave in {}; TMPDIR chooses another place", work.folder()));
}

/// Verilator's writer maps its temporary files into memory, and crashes if the disk is full.
void require_room(const WorkFolder& work) {
    try {
        OutputFile probe(work.path("trial"));
        probe.write(std::string(64 << 10, ' '));
        probe.flush();
    } catch (const Error&) {
        fail_for_room(work);
    }
}

/// An FST file is a list of blocks, each with a type and a big-endian length. The signal names come last.
bool is_complete_fst(const InputFile& wave) {
    constexpr std::size_t header_bytes = 9;
    constexpr std::string_view blocks_of_names = "\4\6\7";
    Bytes header(header_bytes);
    std::uint64_t end = 0;
    while (wave.read(end, header_bytes, header).size() == header_bytes) {
        std::uint64_t length = 0;
        for (const std::uint8_t byte : std::span(header).subspan(1)) {
            length = length << 8 | byte;
        }
        end += 1 + std::min(length, wave.size());
        if (end == wave.size()) {
            return blocks_of_names.find(static_cast<char>(header[0])) != std::string_view::npos;
        }
    }
    return false;
}

} // namespace

WaveRecorder::WaveRecorder(CoreMaker make_core, std::optional<std::uint64_t> last_clocks)
    : path_(work_.path("wave.fst")), live_(make_core()) {
    require_room(work_);
    has = live_->has;
    in_pins = live_->in_pins;
    out_pins = live_->out_pins;
    if (last_clocks) {
        shadow_.reset(make_core());
        shadow_->settle();
        lag_ = *last_clocks;
    } else {
        live_->start_wave(path_.c_str(), 0);
    }
}

void WaveRecorder::clock() {
    if (shadow_) {
        shadow_inputs_.push_back(in);
        shadow_pins_.insert(shadow_pins_.end(), in_pins.begin(), in_pins.end());
        if (shadow_inputs_.size() > lag_) {
            advance_shadow();
        }
    }
    live_->in = in;
    live_->in_pins = in_pins;
    live_->clock();
    out = live_->out;
}

void WaveRecorder::settle() {
    live_->in_pins = in_pins;
    live_->settle();
    out_pins = live_->out_pins;
}

void WaveRecorder::load(const std::vector<std::uint64_t>& words) {
    if (shadow_) {
        shadow_loads_.emplace_back(shadow_clocks_ + shadow_inputs_.size(), words);
    }
    live_->load(words);
}

void WaveRecorder::advance_shadow() {
    for (; !shadow_loads_.empty() && shadow_loads_.front().first == shadow_clocks_;
         shadow_loads_.pop_front()) {
        shadow_->load(shadow_loads_.front().second);
    }
    for (std::uint64_t& pin : shadow_->in_pins) {
        pin = shadow_pins_.front();
        shadow_pins_.pop_front();
    }
    shadow_->settle();
    shadow_->in = shadow_inputs_.front();
    shadow_inputs_.pop_front();
    shadow_->clock();
    ++shadow_clocks_;
}

void WaveRecorder::save(OutputFile& file) {
    if (shadow_) {
        start_wave(path_.c_str(), shadow_clocks_);
        try {
            while (!shadow_inputs_.empty()) {
                advance_shadow();
            }
        } catch (const std::runtime_error&) {
            // The core ended its simulation in this clock, which has been reported.
        }
    }
    end_wave();
    const InputFile wave = file_exists(path_) ? InputFile::open(path_, 0) : InputFile();
    if (!is_complete_fst(wave)) {
        fail_for_room(work_);
    }
    Bytes buffer;
    for (std::uint64_t offset = 0; offset < wave.size(); offset += buffer.size()) {
        file.write(wave.read(offset, 1 << 16, buffer));
    }
    file.commit();
}

} // namespace minuend::hdl
