#include "devices/console.hpp"

#include "core/archive.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace minuend {

Console::Console(const Settings& settings, Board& board)
    : board_(board), blocking_(settings.boolean("blocking")), at_end_(settings.integer("at_end")) {}

void Console::receive() {
    if (latched_) {
        return;
    }
    const Input input = board_.host->read(channel_, board_.counters);
    latched_ = input.status != Input::Status::pending || !blocking_;
    switch (input.status) {
    case Input::Status::ready: latch_ = input.value; break;
    case Input::Status::pending: latch_ = 0; break;
    case Input::Status::ended: latch_ = at_end_; break;
    }
}

Readiness Console::poll(std::uint64_t /*offset*/, TransferKind kind) {
    if (!blocking_ || kind != TransferKind::source) {
        return Readiness::ready;
    }
    receive();
    return latched_ ? Readiness::ready : Readiness::waiting;
}

Word Console::read(std::uint64_t /*offset*/, TransferKind kind) {
    if (kind != TransferKind::source) {
        return 0;
    }
    receive();
    latched_ = false;
    return static_cast<Word>(std::exchange(latch_, 0));
}

void Console::write(std::uint64_t /*offset*/, Word value) {
    const auto byte = static_cast<char>(value);
    board_.host->write({&byte, 1});
}

void Console::print(std::span<const std::uint32_t> values) {
    while (!values.empty()) {
        const std::size_t count = std::min(values.size(), batch_.size());
        std::copy_n(values.begin(), count, batch_.begin());
        board_.host->write({batch_.data(), count});
        values = values.subspan(count);
    }
}

void Console::serialize(Archive& archive) {
    archive(latched_, latch_);
}

void Console::inspect(Json& state) const {
    state["blocking"] = blocking_;
    state["latched"] = latched_ ? Json(latch_) : Json();
}

DeviceType console_type() {
    return {"console",
            "One word: reading it as the source takes a byte of input, and writing it prints the low byte",
            {{.name = "blocking",
              .type = Key::Type::boolean,
              .help = "Wait for input; otherwise a read gives 0 when none is pending",
              .fallback = "false"},
             {.name = "at_end",
              .type = Key::Type::integer,
              .help = "What a read gives once input has ended",
              .fallback = "0"}},
            make_device<Console>};
}

} // namespace minuend
