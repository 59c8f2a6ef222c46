#pragma once

#include "frontend/run/byte_input.hpp"
#include "frontend/run/guest_output.hpp"
#include "frontend/run/key_queue.hpp"
#include "frontend/run/options.hpp"
#include "frontend/window/window_event.hpp"

namespace minuend {

/// The real world as a guest's host: stdin or a file, the window's keys, stdout, and the time of day.
/// Host calls come from inside an engine, so they never throw; service() reports what went wrong.
class LiveHost : public Host {
public:
    using Clock = std::chrono::steady_clock;

    /// `saved` is from the snapshot that the run starts from, if any.
    LiveHost(const HostOptions& options, const Description& description, const HostState* saved);

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override;
    void write(std::string_view bytes) override {
        has_ever_written_ = true;
        output_.write(bytes);
    }
    void log(std::string_view text) override;
    bool rest(std::chrono::nanoseconds duration) override;

    /// Call it between runs of the machine: writes out the guest's output, and lets new input in.
    void service();
    bool has_output() const { return !output_.empty(); }
    bool has_ever_written() const { return has_ever_written_; }
    /// Call it after Stop::waiting. True if the guest can go on at once.
    bool hurry_input();
    /// When the last rest() is over.
    Clock::time_point rest_end() const { return rest_end_; }
    /// Whether the guest found no input when it last looked, and so should be woken when some comes.
    bool is_listening() const { return listening_; }
    /// It has been woken. Input that it then leaves unread must not keep it from resting again.
    void stop_listening() { listening_ = false; }
    /// What to poll() for the input that the guest is listening for; may be negative.
    int descriptor() const;
    void release_terminal() { bytes_.release_terminal(); }

    /// Until a window opens, text is held back whenever `window_is_due` says that one is about to.
    void expect_window(std::function<bool()> window_is_due) { window_is_due_ = std::move(window_is_due); }
    /// Whether the guest needs a window although it may not have drawn: it is asking for keys.
    bool wants_keyboard() const { return mode_ == Mode::keys || asked_for_keys_; }
    /// From now on a port that takes either kind of input takes keys, unless a flag says text.
    void attach_window();
    /// Takes a window's key or text, whichever the guest reads; ignores other events.
    void deliver(const WindowEvent& event);

    HostState save(const Counters& at) const;
    /// Replaces the input that is on its way by a snapshot's. Call it before the first run in any case,
    /// which is when `--type` starts.
    void restore(const HostState& saved, const Counters& at);

private:
    enum class Mode { automatic, text, keys };

    Input read_text(bool may_become_keys);
    Input read_key(const Counters& at);

    Mode mode_;
    bool virtual_clock_;
    std::uint64_t clock_rate_;
    std::chrono::nanoseconds clock_offset_;
    Clock::time_point rest_end_;

    ByteInput bytes_;
    KeyQueue keys_;
    std::vector<KeyStroke> typing_;
    bool types_stdin_; ///< the bytes of the input are turned into keys
    bool has_window_ = false;
    std::function<bool()> window_is_due_;
    bool listening_ = false;
    bool last_read_was_key_ = false;
    bool asked_for_keys_ = false;
    bool reads_text_port_ = false;

    GuestOutput output_;
    bool has_ever_written_ = false;
};

} // namespace minuend
