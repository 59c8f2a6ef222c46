#pragma once

#include "frontend/audio/audio_output.hpp"
#include "frontend/run/byte_input.hpp"
#include "frontend/run/guest_clock.hpp"
#include "frontend/run/guest_output.hpp"
#include "frontend/run/key_queue.hpp"
#include "frontend/run/options.hpp"
#include "frontend/run/paste_queue.hpp"
#include "frontend/window/window_event.hpp"

namespace minuend {

/// The Host that connects a guest to stdin or a file, the window's keys, stdout and the system clock.
/// Host calls come from inside an engine, so they never throw; service() reports their failures.
class LiveHost : public Host {
public:
    using Clock = std::chrono::steady_clock;

    /// `saved` is from the snapshot that the run starts from, if any.
    LiveHost(const HostOptions& options, const Description& description, const HostState* saved);

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override { return clock_.read(at); }
    void write(std::string_view bytes) override {
        has_ever_written_ = true;
        output_.write(bytes);
    }
    void log(std::string_view text) override;
    bool await_clock(std::chrono::nanoseconds duration) override;
    bool rest(std::chrono::nanoseconds duration) override;
    void play(std::span<const AudioFrame> frames) override { audio_.play(frames); }

    AudioOutput& audio() { return audio_; }
    bool has_virtual_clock() const { return clock_.is_virtual(); }

    /// Call it between slices. Flushes the guest's output, and allows polling for new input.
    void service();
    bool has_output() const { return !output_.empty(); }
    bool has_ever_written() const { return has_ever_written_; }
    /// Call it after Stop::waiting. Skips any delay before the next input, and returns true if any is ready.
    bool skip_input_delay();
    /// When the last rest() is over.
    Clock::time_point rest_end() const { return rest_end_; }
    /// Whether that rest waits for the time of day, so that `--speed` must not scale it.
    bool is_awaiting_clock() const { return is_awaiting_clock_; }
    /// Whether the guest's last read found nothing, so that new input should wake it.
    bool is_listening() const { return listening_; }
    /// Call it on waking the guest, so that input which it leaves unread does not wake it again.
    void stop_listening() { listening_ = false; }
    /// What to poll() for the input that the guest is listening for; may be negative.
    int descriptor() const;
    void release_terminal() { bytes_.release_terminal(); }

    /// While `window_is_due` returns true, text is withheld from a port that will switch to keys.
    void expect_window(std::function<bool()> window_is_due) { window_is_due_ = std::move(window_is_due); }
    /// Whether the guest reads keys, and so needs a window even if it has not drawn.
    bool wants_keyboard() const { return mode_ == Mode::keys || asked_for_keys_; }
    /// From now on a port that takes either kind of input takes keys, unless a flag says text.
    void attach_window();
    /// Queues a window's key or text event, whichever kind the guest reads; ignores other events.
    void deliver(const WindowEvent& event);
    /// Types text as keys or as bytes, whichever the guest reads, or cancels a paste that is in progress.
    /// Returns a notice for the user. Throws an Error if the text cannot be pasted.
    std::string paste(std::string_view text);
    bool has_keyboard() const { return has_keyboard_ || asked_for_keys_; }
    GuestConsole console() const { return console_; }

    HostState save(const Counters& at) const;
    /// Takes the queued input, the input mode and the time from a snapshot. The first call also queues
    /// `--type`, so it must be made even if there is no snapshot.
    void restore(const HostState& saved, const Counters& at);

private:
    enum class Mode { automatic, text, keys };

    /// The user's flags come first, then those of the saved run, and then what the image declares.
    void choose_mode(const HostState& saved);
    Input read_any(Channel channel, const Counters& at);
    Input read_text(bool may_become_keys);
    Input read_key(const Counters& at);
    /// Queues the keys for the next character of the input. Returns the status of reading it.
    Input::Status type_character();
    bool takes_keys() const { return mode_ != Mode::text || asked_for_keys_; }
    bool takes_text() const { return mode_ == Mode::text || (reads_text_port_ && !asked_for_keys_); }
    /// Queues an item of the window's input for the guest.
    void send(PasteQueue::Item item);
    /// Sends the next item of a paste if it is due.
    void continue_paste(bool guest_is_blocked);

    Mode mode_ = Mode::text;
    std::string mode_flag_;  ///< `--input-mode`; empty for `auto`
    std::string input_mode_; ///< that, or else the saved run's
    bool has_typing_flag_;
    GuestConsole console_ = GuestConsole::unknown;
    GuestClock clock_;
    Clock::time_point rest_end_;
    bool is_awaiting_clock_ = false;

    ByteInput bytes_;
    KeyQueue keys_;
    PasteQueue paste_;
    std::vector<KeyStroke> typing_;
    bool types_stdin_ = false; ///< the bytes of the input are turned into keys
    bool owes_empty_read_ = false;
    bool has_left_out_character_ = false;
    bool has_keyboard_;
    bool has_window_ = false;
    std::function<bool()> window_is_due_;
    bool listening_ = false;
    bool last_read_was_key_ = false;
    bool asked_for_keys_ = false;
    bool reads_text_port_ = false;

    GuestOutput output_;
    bool has_ever_written_ = false;
    AudioOutput audio_;
};

} // namespace minuend
