#include "frontend/cosim/checked_run.hpp"

#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/terminal/status_line.hpp"
#include "hdl/parameters.hpp"

namespace minuend {

namespace {

constexpr std::size_t max_repeated_bytes = 16 << 20;

} // namespace

/// Passes everything on to another host, and keeps the input that it gives.
class CheckedRun::InputTap final : public Host {
public:
    InputTap(Host& host, hdl::RepeatableRun& run) : host_(host), run_(run) {}

    Input read(Channel channel, const Counters& at) override {
        const Input input = host_.read(channel, at);
        if (input.status != Input::Status::ready ||
            run_.input.size() + run_.keys.size() >= max_repeated_bytes) {
            return input;
        }
        if (channel == Channel::keys) {
            run_.keys.emplace_back(at.instructions, input.value);
        } else {
            run_.input += static_cast<char>(input.value);
        }
        return input;
    }

    std::chrono::nanoseconds now(const Counters& at) override { return host_.now(at); }
    void write(std::string_view bytes) override { host_.write(bytes); }
    void log(std::string_view text) override { host_.log(text); }
    bool await_clock(std::chrono::nanoseconds duration) override { return host_.await_clock(duration); }
    bool rest(std::chrono::nanoseconds duration) override { return host_.rest(duration); }
    void play(std::span<const AudioFrame> frames) override { host_.play(frames); }

private:
    Host& host_;
    hdl::RepeatableRun& run_;
};

CheckedRun::CheckedRun(const Boot& boot, hdl::CheckOptions options)
    : run_{.description = boot.description, .seed = boot.seed, .options = std::move(options)},
      is_repeatable_(!boot.snapshot && boot.program.image.size() <= max_repeated_bytes) {
    if (is_repeatable_) {
        run_.program = {.name = boot.program.name, .image = boot.program.image};
    }
}

CheckedRun::~CheckedRun() = default;

void CheckedRun::attach(Session& session, hdl::CoreMaker make_core, hdl::Core* core) {
    subleq::SubleqMachine& machine = hdl::machine_for_core(session.machine());
    const hdl::Binding* binding = run_.options.binding.get();
    if (binding != nullptr && !binding->start_pc && machine.cpu().registers().pc != machine.spec().start) {
        throw Error(
            fmt::format("the core cannot carry on from a snapshot, as {} has no start_pc", binding->path));
    }
    session_ = &session;
    make_core_ = make_core;
    own_core_.reset(core == nullptr ? make_core() : nullptr);
    auto engine =
        std::make_unique<hdl::Lockstep>(machine, core == nullptr ? *own_core_ : *core, run_.options);
    lockstep_ = engine.get();
    machine.use_engine("cosim", std::move(engine));
    start_ = machine.counters();
    tap_ = std::make_unique<InputTap>(*machine.board().host, run_);
    machine.board().host = tap_.get();
}

bool CheckedRun::conclude(Ending& ending) {
    try {
        if (ending.failure) {
            std::rethrow_exception(ending.failure);
        }
        lockstep_->finish();
        if (const std::string unchecked = describe_unchecked(*lockstep_, session_->machine());
            !unchecked.empty()) {
            note(unchecked);
        }
    } catch (const hdl::Mismatch& mismatch) {
        ending.interrupted = true;
        ending.failure = std::current_exception();
        report(mismatch);
        return false;
    } catch (const Error&) {
        // report_ending() rethrows it, after the output files are written.
    }
    return true;
}

void CheckedRun::report(const hdl::Mismatch& mismatch) const {
    note(mismatch.what());
    if (is_repeatable_) {
        for (const hdl::Neighbour& neighbour :
             hdl::agreeing_neighbours(session_->registry(), run_, make_core_, mismatch)) {
            note("on this program, the core " + neighbour.hint());
        }
    }
}

std::string describe_unchecked(const hdl::Lockstep& lockstep, const Machine& machine) {
    const std::uint64_t total = machine.counters().instructions;
    if (lockstep.last_agreed() == total && lockstep.early_end().empty()) {
        return {};
    }
    return fmt::format("only {} of {} instructions were checked: {}", with_commas(lockstep.last_agreed()),
                       with_commas(total),
                       lockstep.early_end().empty()
                           ? "the core does not finish the rest until later ones have begun"
                           : lockstep.early_end());
}

} // namespace minuend
