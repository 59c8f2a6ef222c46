#pragma once

#include "core/host.hpp"

#include <deque>
#include <string>

namespace minuend {

/// A host with scripted input and virtual time, which records the guest's output.
class ScriptedHost : public Host {
public:
    explicit ScriptedHost(std::string input = {}, std::uint64_t clock_rate = 1'000'000'000);

    /// Makes a key event readable once `instruction` instructions have run. Give events in order.
    /// With any key scripted, a port that carries either kind of input carries keys.
    void add_key(std::uint64_t instruction, std::int32_t code);

    const std::string& output() const { return output_; }
    const std::string& logged() const { return logged_; }

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override;
    void write(std::string_view bytes) override { output_ += bytes; }
    void log(std::string_view text) override { logged_ += text; }

private:
    struct KeyEvent {
        std::uint64_t instruction;
        std::int32_t code;
    };

    std::string input_;
    std::size_t next_byte_ = 0;
    std::deque<KeyEvent> keys_;
    bool has_keys_ = false;
    std::uint64_t clock_rate_;
    std::string output_;
    std::string logged_;
};

} // namespace minuend
