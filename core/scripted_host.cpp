#include "core/scripted_host.hpp"

#include <utility>

namespace minuend {

ScriptedHost::ScriptedHost(std::string input, std::uint64_t clock_rate)
    : input_(std::move(input)), clock_rate_(clock_rate) {}

void ScriptedHost::add_key(std::uint64_t instruction, std::int32_t code) {
    keys_.push_back({instruction, code});
    has_keys_ = true;
}

Input ScriptedHost::read(Channel channel, const Counters& at) {
    if (channel == Channel::bytes || (channel == Channel::bytes_or_keys && !has_keys_)) {
        if (next_byte_ == input_.size()) {
            return {Input::Status::ended};
        }
        return {Input::Status::ready, static_cast<std::uint8_t>(input_[next_byte_++])};
    }
    if (keys_.empty()) {
        return {Input::Status::ended};
    }
    if (keys_.front().instruction > at.instructions) {
        return {Input::Status::pending};
    }
    const std::int32_t code = keys_.front().code;
    keys_.pop_front();
    return {Input::Status::ready, code};
}

std::chrono::nanoseconds ScriptedHost::now(const Counters& at) {
    return virtual_time(at.cycles, clock_rate_);
}

} // namespace minuend
