#pragma once

#include "core/io/descriptor.hpp"
#include "machines/soup/experiment.hpp"

#include <map>

namespace minuend::soup {

/// One run of a sweep.
struct RunKey {
    std::uint32_t mutation_threshold = 0;
    std::uint64_t seed = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 of the comparison for a pointer
    auto operator<=>(const RunKey&) const = default;
};

/// The summary's format version, and a digest of the settings that all of a sweep's runs share. It keeps rows
/// of different sweeps apart.
std::string settings_tag(Checkpoint start, std::span<const std::uint8_t> plant);

/// The row of an experiment that has ended, without its line end.
std::string summary_row(Experiment& experiment, const std::string& tag);

/// A sweep's CSV. It is also the record of which runs are done.
class SummaryFile {
public:
    /// Reads the rows of an existing file. Throws Error if it belongs to another sweep.
    SummaryFile(std::string path, std::string tag);
    /// Also locks the summary for the object's lifetime. Throws Error if another sweep holds the lock.
    static SummaryFile claim(std::string path, std::string tag);

    bool has(const RunKey& run) const { return rows_.contains(run); }
    /// False for a run with no row.
    bool has_takeover(const RunKey& run) const;
    void add(std::string_view row);
    /// Replaces the file whole, with the rows in order of mutation rate and seed.
    void write() const;

private:
    void read();

    std::string path_;
    std::string tag_;
    Descriptor lock_;
    std::map<RunKey, std::string> rows_;
};

} // namespace minuend::soup
