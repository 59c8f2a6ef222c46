#include "machines/xusto/machine.hpp"
#include "machines/xusto/path.hpp"

#include <algorithm>
#include <unordered_map>

namespace minuend::xusto {

namespace {

/// Limits the cache to some tens of megabytes.
constexpr std::size_t max_cached_ops = 1 << 19;
/// The most items that a path can add to the stack: one in each step, or two for `S` on an empty stack.
constexpr std::size_t max_path_growth = max_path_steps + 1;

class PathEngine : public Engine {
public:
    explicit PathEngine(Cpu& cpu) : cpu_(cpu), counters_(cpu.board().counters) {
        // Paths access cells directly, so they must avoid those under a device that sees reads, such as a
        // clock.
        for (const Bus::Region& region : cpu.board().bus.regions()) {
            const std::uint64_t cell = region.first - cpu.address_of({});
            if (region.device != nullptr && cell < ProgramSpace::cell_count) {
                std::fill_n(&marks_.uncacheable[cell], region.words, 1);
                marks_.any_snooped = true;
            }
        }
    }

    Stop run(const Limits& limits) override {
        for (;;) {
            if (const std::optional<Stop> stop = cpu_.pending_stop(limits)) {
                return *stop;
            }
            if (!cpu_.registers().has(flag::debug | flag::exception)) {
                follow_paths(
                    std::min(limits.instructions - counters_.instructions, limits.cycles - counters_.cycles));
            }
            const Cpu::Step step = cpu_.step();
            if (step.changed && marks_.cached[step.changed->index()] != 0) {
                marks_.uncacheable[step.changed->index()] = 1;
                forget();
            }
            if (step.stop) {
                return *step.stop;
            }
        }
    }

    void forget() override {
        if (!paths_.empty()) {
            paths_.clear();
            std::ranges::fill(marks_.cached, 0);
        }
        cached_ops_ = 0;
        entry_.next = nullptr;
        last_exit_ = &entry_;
    }

private:
    /// Runs fewer than `max_steps` steps.
    void follow_paths(std::uint64_t max_steps) {
        Stack& stack = cpu_.stack();
        if (stack.limit() < max_path_growth) {
            return;
        }
        Value* const floor = stack.floor();
        const Value* const ceiling = floor + stack.limit() - max_path_growth;
        InstructionPointer& ip = cpu_.registers().ip;
        PathState state{floor + stack.depth(),
                        cpu_.space().cells(),
                        marks_.cached.data(),
                        marks_.uncacheable.data(),
                        &cpu_.registers().portal,
                        &cpu_.console(),
                        &counters_};

        while (max_steps > max_path_steps && state.top_slot <= ceiling) {
            Path* path = last_exit_->next;
            if (path == nullptr || path->start.key() != ip.key()) {
                path = &link_path(ip);
            }
            Op* const first = path->ops.data();
            last_exit_ = first->run(first, state.top_slot, *state.top_slot, floor, state);
            ip = last_exit_->ip;
            max_steps -= last_exit_->steps;
            counters_.instructions += last_exit_->steps;
            counters_.cycles += last_exit_->steps;
            if (last_exit_->needs_step) {
                break;
            }
        }
        stack.set_depth(state.top_slot - floor);
    }

    Path& link_path(InstructionPointer start) {
        if (cached_ops_ > max_cached_ops) {
            forget();
        }
        const auto [found, is_new] = paths_.try_emplace(start.key());
        if (is_new) {
            found->second = compile_path(cpu_, start, marks_);
            cached_ops_ += found->second.ops.size();
        }
        return *(last_exit_->next = &found->second);
    }

    Cpu& cpu_;
    Counters& counters_;
    CellMarks marks_;
    std::unordered_map<std::uint64_t, Path> paths_; ///< by the key of their start
    std::size_t cached_ops_ = 0;
    Op entry_; ///< serves as the last exit until a path has run
    Op* last_exit_ = &entry_;
};

} // namespace

std::unique_ptr<Engine> make_path_engine(Cpu& cpu) {
    return std::make_unique<PathEngine>(cpu);
}

} // namespace minuend::xusto
