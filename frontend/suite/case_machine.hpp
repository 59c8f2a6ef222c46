#pragma once

#include "core/scripted_host.hpp"
#include "frontend/suite/suite.hpp"
#include "machines/state/replay_host.hpp"

#include <optional>

namespace minuend::suite {

/// The limit on a case's input, and on its output.
inline constexpr std::uint64_t max_guest_bytes = 64 << 20;

/// A case's files, loaded once for its runs on all engines.
struct CaseInputs {
    Description description;
    Program program;
    std::string input;
    std::optional<Recording> recording;
};

CaseInputs load_inputs(const Registry& registry, const Case& test);

/// A case's machine and its scripted host, with no engine chosen yet. The inputs must outlive it.
class CaseMachine {
public:
    CaseMachine(const Registry& registry, const Case& test, const CaseInputs& inputs);

    Machine& machine() const { return *machine_; }
    const std::string& output() const { return host_.output(); }
    const Limits& limits() const { return limits_; }
    /// Throws Error if the recording proves to be damaged.
    Stop run(const Limits& limits);
    /// Makes the next input due now, as a waiting guest would never reach its instruction count. False if a
    /// recording has no more.
    bool skip_to_next_input();
    /// Whether an unchanged, complete replay has ended in another state than the recorded run.
    bool replay_diverged() const {
        return exact_replay_ != nullptr && !exact_replay_->agrees_with(*machine_);
    }

private:
    class CaseHost : public ScriptedHost {
    public:
        using ScriptedHost::ScriptedHost;

        Input read(Channel channel, const Counters& at) override;
        void log(std::string_view /*text*/) override {}

        bool skips_ahead = false;
    };

    CaseHost host_;
    std::optional<ReplayHost> replay_;
    const Recording* exact_replay_ = nullptr;
    Limits limits_;
    std::unique_ptr<Machine> machine_;
};

} // namespace minuend::suite
