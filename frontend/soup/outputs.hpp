#pragma once

#include "core/files.hpp"
#include "machines/soup/checkpoint.hpp"

namespace minuend::soup {

/// A log that grows as the soup runs. It opens with the checkpoint's rows, so a resumed run's log is whole.
class LogFile {
public:
    LogFile(const std::string& path, const Checkpoint& start);

    void add(const Measurement& row);

private:
    OutputFile file_;
    bool with_replicators_;
};

/// A file name with the epoch, in ten digits, in place of each `{epoch}`.
std::string with_epoch(std::string name, std::uint64_t epoch);

} // namespace minuend::soup
