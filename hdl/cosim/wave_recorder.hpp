#pragma once

#include "core/files.hpp"
#include "core/io/work_folder.hpp"
#include "hdl/shim/core.hpp"

#include <deque>
#include <optional>

namespace minuend::hdl {

/// A core whose signals go to an FST file: all of its clocks, or only the last few.
///
/// For the latter a twin follows that many clocks behind, on the same inputs. When the run ends, the
/// twin catches up with its signals recorded. So nothing is written before then, for any core.
class WaveRecorder final : public Core {
public:
    static constexpr std::uint64_t max_last_clocks = 10'000'000;

    WaveRecorder(CoreMaker make_core, std::optional<std::uint64_t> last_clocks);

    void clock() override;
    void start_wave(const char* path, std::uint64_t time) override { recorded().start_wave(path, time); }
    void end_wave() override { recorded().end_wave(); }

    /// Once, when the run is over.
    void save(OutputFile& file);

private:
    Core& recorded() const { return twin_ ? *twin_ : *live_; }
    void advance_twin();

    WorkFolder work_;
    std::string path_; ///< Verilator's writer reports no errors, so it never gets the user's file
    std::unique_ptr<Core> live_;
    std::unique_ptr<Core> twin_;
    std::uint64_t lag_ = 0;
    std::uint64_t twin_clocks_ = 0;
    std::deque<CoreInputs> twin_inputs_;
};

} // namespace minuend::hdl
