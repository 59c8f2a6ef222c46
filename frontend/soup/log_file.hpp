#pragma once

#include "core/files.hpp"
#include "machines/soup/checkpoint.hpp"

namespace minuend::soup {

/// The CSV log of a run. It starts with the checkpoint's rows, so a resumed run has a complete log.
class LogFile {
public:
    LogFile(const std::string& path, const Checkpoint& start)
        : file_(path, OutputFile::Mode::growing), with_replicators_(start.schedule.count_replicators) {
        file_.write(log_header(with_replicators_));
        for (const Measurement& row : start.history) {
            file_.write(log_row(row, with_replicators_));
        }
        file_.flush();
    }

    void add(const Measurement& row) {
        file_.write(log_row(row, with_replicators_));
        file_.flush();
    }

private:
    OutputFile file_;
    bool with_replicators_;
};

} // namespace minuend::soup
