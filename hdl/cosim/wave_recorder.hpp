#pragma once

#include "core/files.hpp"
#include "core/io/work_folder.hpp"
#include "hdl/shim/core.hpp"

#include <deque>
#include <optional>

namespace minuend::hdl {

/// Wraps a core and records its signals to an FST file, for all clocks or only the last N.
///
/// For the last N, a shadow copy of the core runs N clocks behind on the same inputs. When the run ends, the
/// shadow catches up with recording on. This works for any core, and writes nothing during the run.
class WaveRecorder final : public Core {
public:
    static constexpr std::uint64_t max_last_clocks = 10'000'000;

    WaveRecorder(CoreMaker make_core, std::optional<std::uint64_t> last_clocks);

    void clock() override;
    void settle() override;
    void load(const std::vector<std::uint64_t>& words) override;
    void start_wave(const char* path, std::uint64_t time) override { recorded().start_wave(path, time); }
    void end_wave() override { recorded().end_wave(); }

    /// Call it once, when the run is over.
    void save(OutputFile& file);

private:
    Core& recorded() const { return shadow_ ? *shadow_ : *live_; }
    void advance_shadow();

    WorkFolder work_;
    std::string path_; ///< a temporary file, since Verilator's writer reports no errors
    std::unique_ptr<Core> live_;
    std::unique_ptr<Core> shadow_;
    std::uint64_t lag_ = 0;
    std::uint64_t shadow_clocks_ = 0;
    std::deque<CoreInputs> shadow_inputs_;
    std::deque<std::uint64_t> shadow_pins_; ///< `in_pins` of each of those clocks
    /// The words of each load(), and the number of the clock that follows it.
    std::deque<std::pair<std::uint64_t, std::vector<std::uint64_t>>> shadow_loads_;
};

} // namespace minuend::hdl
