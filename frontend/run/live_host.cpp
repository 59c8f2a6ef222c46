#include "frontend/run/live_host.hpp"

#include "core/error.hpp"
#include "core/text/printable.hpp"
#include "frontend/cli/failures.hpp"

#include <algorithm>
#include <cstdio>
#include <fmt/core.h>
#include <utility>

namespace minuend {

namespace {

bool has_device(const Description& description, std::string_view type) {
    return std::ranges::count(description.devices, type, &Component::type) != 0;
}

/// By default a polled console gets each key at once, and a blocking one gets lines that the terminal
/// has echoed and edited.
bool wants_raw_terminal(const std::string& input_mode, const Description& description) {
    if (!input_mode.empty()) {
        return input_mode != "lines";
    }
    return std::ranges::any_of(description.devices, [](const Component& device) {
        return device.type == "console" && !device.settings.boolean("blocking");
    });
}

} // namespace

LiveHost::LiveHost(const HostOptions& options, const Description& description, const HostState* saved)
    : mode_flag_(options.input_mode == "auto" ? "" : options.input_mode),
      input_mode_(mode_flag_.empty() && saved != nullptr ? saved->input_mode : mode_flag_),
      has_typing_flag_(!options.typing.empty()),
      clock_(options.clock.empty() ? saved != nullptr && saved->virtual_clock : options.clock == "virtual",
             description.clock_rate),
      bytes_(options.input, wants_raw_terminal(input_mode_, description)),
      typing_(for_flag("--type", [&] { return parse_typing(options.typing); })),
      has_keyboard_(has_device(description, "keyboard")), audio_(options.mute) {
    if ((mode_flag_ == "keys" || !typing_.empty()) && !has_keyboard_) {
        throw Error(description.name +
                    " has no keyboard to send scancodes to; give it text, on stdin or by --input");
    }
}

void LiveHost::choose_mode(const HostState& saved) {
    console_ = saved.console;
    const bool types_keys = has_typing_flag_ && mode_flag_.empty();
    input_mode_ =
        mode_flag_.empty() && !(types_keys && saved.input_mode != "keys") ? saved.input_mode : mode_flag_;
    if (!input_mode_.empty()) {
        types_stdin_ = input_mode_ == "keys";
        mode_ = types_stdin_ ? Mode::keys : Mode::text;
        return;
    }
    types_stdin_ = console_ == GuestConsole::screen && has_keyboard_;
    mode_ = types_stdin_ || types_keys || saved.sends_keys ? Mode::keys
            : console_ == GuestConsole::serial             ? Mode::text
                                                           : Mode::automatic;
}

Input LiveHost::read(Channel channel, const Counters& at) {
    if (channel != Channel::bytes || !bytes_.has_plain_byte()) {
        return read_any(channel, at);
    }
    last_read_was_key_ = listening_ = false;
    reads_text_port_ = true;
    return {Input::Status::ready, bytes_.take_plain_byte()};
}

// Not inlined, so that read() stays short for a guest that reads megabytes.
[[gnu::noinline]] Input LiveHost::read_any(Channel channel, const Counters& at) {
    const bool either = channel == Channel::bytes_or_keys;
    const bool keys_by_default = mode_ == Mode::keys || (mode_ == Mode::automatic && has_window_);
    last_read_was_key_ = either ? keys_by_default : channel == Channel::keys;
    asked_for_keys_ |= channel == Channel::keys;
    reads_text_port_ |= channel == Channel::bytes;
    const Input input = last_read_was_key_ ? read_key(at) : read_text(either && mode_ == Mode::automatic);
    listening_ = input.status == Input::Status::pending;
    if (input.status != Input::Status::ready && (!last_read_was_key_ || keys_.empty())) {
        paste_.note_empty_read(last_read_was_key_);
    }
    return input;
}

Input LiveHost::read_text(bool may_become_keys) {
    if (may_become_keys && window_is_due_ && bytes_.has_byte() && window_is_due_()) {
        return {Input::Status::pending};
    }
    const Input input = bytes_.next();
    if (input.status == Input::Status::ended && has_window_ && !bytes_.has_source()) {
        return {Input::Status::pending}; // The window can still be typed into.
    }
    return input;
}

Input LiveHost::read_key(const Counters& at) {
    bool is_open = has_window_ || window_is_due_;
    if (types_stdin_ && keys_.empty()) {
        // Linux reads all pending keys into a small buffer at each poll, so it gets one character a poll. The
        // release comes with the press, so that a late poll cannot start the guest's auto-repeat.
        if (std::exchange(owes_empty_read_, false)) {
            return {Input::Status::pending};
        }
        Input::Status status = Input::Status::ready;
        while (keys_.empty() && status == Input::Status::ready) {
            status = type_character();
        }
        owes_empty_read_ = !keys_.empty() && console_ == GuestConsole::screen;
        is_open |= status == Input::Status::pending;
    }
    if (const std::optional<std::int32_t> code = keys_.next(at.instructions)) {
        return {Input::Status::ready, *code};
    }
    return {is_open || !keys_.empty() ? Input::Status::pending : Input::Status::ended};
}

Input::Status LiveHost::type_character() {
    const Input byte = bytes_.next();
    if (byte.status != Input::Status::ready || (byte.value == '\r' && bytes_.is_next('\n'))) {
        return byte.status;
    }
    for (const std::int32_t code : keys_for_character(static_cast<char>(byte.value))) {
        keys_.add({0, code});
    }
    if (keys_.empty() && !std::exchange(has_left_out_character_, true)) {
        log(fmt::format("minuend: warning: leaving out input that a US keyboard cannot type, starting with "
                        "byte {:#04x}\n",
                        byte.value));
    }
    return byte.status;
}

void LiveHost::log(std::string_view text) {
    output_.flush();
    std::fputs(printable_text(text).c_str(), stderr);
}

bool LiveHost::await_clock(std::chrono::nanoseconds duration) {
    if (duration.count() != 0 && !clock_.is_virtual()) {
        rest_end_ = Clock::now() + duration - clock_.since_last_reading();
        is_awaiting_clock_ = true;
    }
    return !clock_.is_virtual();
}

bool LiveHost::rest(std::chrono::nanoseconds duration) {
    constexpr std::chrono::nanoseconds longest = std::chrono::hours(24 * 365);
    if (!clock_.is_virtual()) {
        rest_end_ = Clock::now() + std::min(duration, longest);
        is_awaiting_clock_ = false;
    }
    return !clock_.is_virtual();
}

void LiveHost::service() {
    output_.flush();
    output_.check();
    bytes_.check();
    bytes_.allow_poll();
    continue_paste(false);
}

bool LiveHost::skip_input_delay() {
    bytes_.mark_blocking();
    continue_paste(true);
    return last_read_was_key_ ? keys_.skip_delay() || (types_stdin_ && bytes_.has_buffered_byte())
                              : has_window_ && bytes_.has_buffered_byte();
}

int LiveHost::descriptor() const {
    return listening_ && (!last_read_was_key_ || types_stdin_) ? bytes_.descriptor() : -1;
}

void LiveHost::attach_window() {
    has_window_ = true;
    window_is_due_ = nullptr;
    if (mode_ == Mode::automatic && !reads_text_port_) {
        release_terminal();
    }
}

void LiveHost::deliver(const WindowEvent& event) {
    const auto queue = [this](PasteQueue::Item item) { paste_.empty() ? send(item) : paste_.add(item); };
    if (event.kind == WindowEvent::Kind::key && takes_keys() && has_keyboard()) {
        // A guest that reads text may never read a key, which would then block the paste's queue.
        const PasteQueue::Item item{true, event.key};
        takes_text() ? send(item) : queue(item);
    } else if (event.kind == WindowEvent::Kind::text && takes_text()) {
        for (const char byte : event.text) {
            queue({false, static_cast<std::uint8_t>(byte)});
        }
    }
}

std::string LiveHost::paste(std::string_view text) {
    if (!paste_.empty()) {
        paste_.clear();
        keys_.release_all();
        return "stopped pasting";
    }
    if (!takes_text() && !has_keyboard()) {
        throw Error("cannot paste: the guest reads no input");
    }
    return paste_.paste(text, !takes_text());
}

void LiveHost::send(PasteQueue::Item item) {
    if (item.is_key) {
        keys_.add({0, item.value});
    } else {
        bytes_.append(std::string(1, static_cast<char>(item.value)));
    }
}

void LiveHost::continue_paste(bool guest_is_blocked) {
    if (const std::optional<PasteQueue::Item> item = paste_.next(guest_is_blocked)) {
        send(*item);
    }
}

HostState LiveHost::save(const Counters& at) const {
    HostState state{.sends_keys = mode_ == Mode::keys,
                    .keys = keys_.save(at.instructions),
                    .console = console_,
                    .input_mode = input_mode_,
                    .owes_empty_read = owes_empty_read_};
    clock_.save(state, at);
    bytes_.save(state);
    return state;
}

void LiveHost::restore(const HostState& saved, const Counters& at) {
    choose_mode(saved);
    clock_.restore(saved, at);
    owes_empty_read_ = saved.owes_empty_read;
    paste_.clear();
    bytes_.restore(saved);
    keys_.restore(saved.keys, at.instructions);
    for (const KeyStroke& stroke : std::exchange(typing_, {})) {
        keys_.add(stroke);
    }
}

} // namespace minuend
