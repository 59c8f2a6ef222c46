#pragma once

#include "core/scripted_host.hpp"
#include "frontend/suite/suite.hpp"
#include "machines/state/replay_host.hpp"

#include <optional>

namespace minuend::suite {

/// The most input that a case may give, and the most output that it may draw.
inline constexpr std::uint64_t max_guest_bytes = 64 << 20;

/// What all the runs of a case start from.
struct Materials {
    Description description;
    Program program;
    std::string input;
    std::optional<Recording> recording;
};

Materials gather_materials(const Registry& registry, const Case& test);

/// A case's machine, ready but for its engine, on a host of its own. The materials must outlive it.
class Bench {
public:
    Bench(const Registry& registry, const Case& test, const Materials& materials);

    Machine& machine() const { return *machine_; }
    const std::string& output() const { return host_.output(); }
    const Limits& limits() const { return limits_; }
    /// Throws Error if the recording proves to be damaged.
    Stop run(const Limits& limits);
    /// No instructions pass while a guest waits, so what it waits for has to come early. False if
    /// nothing more is to come.
    bool hurry_input();
    /// Whether a recording that was replayed whole, on its own machine and program, has ended otherwise.
    bool strayed() const { return exact_replay_ != nullptr && !exact_replay_->agrees_with(*machine_); }

private:
    class CaseHost : public ScriptedHost {
    public:
        using ScriptedHost::ScriptedHost;

        Input read(Channel channel, const Counters& at) override;
        void log(std::string_view /*text*/) override {}

        bool hurrying = false;
    };

    CaseHost host_;
    std::optional<ReplayHost> replay_;
    const Recording* exact_replay_ = nullptr;
    Limits limits_;
    std::unique_ptr<Machine> machine_;
};

} // namespace minuend::suite
