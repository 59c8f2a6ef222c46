#include "hdl/esi/sim/model_host.hpp"

namespace minuend::soc {
namespace {

/// To the middle of the stop bit; then two clocks to synchronise, one to receive and one to queue.
constexpr unsigned byte_latency = serial_frame_clocks - serial_bit_clocks / 2 + 4;
/// Eight clocks to synchronise and filter, one to receive and one to queue.
constexpr unsigned key_latency = 10;

} // namespace

void ModelHost::byte_starts(std::uint8_t byte) {
    bytes_.under_way.push_back({clock_ + byte_latency, byte});
}

void ModelHost::key_ends(std::int32_t event) {
    keys_.under_way.push_back({clock_ + key_latency, event});
}

void ModelHost::end_clock(bool hangup) {
    ++clock_;
    hangup_samples_ = hangup_samples_ << 1 | (hangup ? 1 : 0);
    for (Line* line : {&keys_, &bytes_}) {
        if (!line->under_way.empty() && line->under_way.front().clock == clock_) {
            line->waiting.push_back(line->under_way.front().value);
            line->under_way.pop_front();
        }
    }
}

Input ModelHost::read(Channel /*channel*/, const Counters& /*at*/) {
    for (Line* line : {&keys_, &bytes_}) {
        if (!line->waiting.empty()) {
            const Input input{Input::Status::ready, line->waiting.front()};
            line->waiting.pop_front();
            return input;
        }
    }
    return {has_hung_up() ? Input::Status::ended : Input::Status::pending};
}

} // namespace minuend::soc
