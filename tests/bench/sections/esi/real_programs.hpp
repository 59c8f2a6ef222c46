#pragma once

#include "tests/bench/section.hpp"
#include "tests/bench/timing.hpp"

namespace minuend::bench {

/// An ESI image that runs to its end with no input, and always prints the same.
struct RealProgram {
    std::string title;
    std::string image;
    std::optional<ChildCommand> native; ///< the same program, built for the host
    /// It is timed on the default engine only, and left out of means.
    bool is_variant = false;
};

struct ProgramGroup {
    std::string title;
    std::vector<RealProgram> programs;
};

/// What tests/bench/programs/Makefile has built, for each runtime, and then the caller's images.
std::vector<ProgramGroup> real_program_groups(const Arguments& arguments);

/// Times whole commands that must all print the same.
class ProgramTimer {
public:
    explicit ProgramTimer(const RealProgram& program) : program_(program) {}

    /// The seconds of one run. `name` is for the message if the output differs.
    double time(const std::string& name, const ChildCommand& command);
    /// The same for `minuend run`. `switches` replaces MINUEND_JIT, unless it is empty.
    double time_minuend(const std::string& machine, const std::vector<std::string>& flags = {},
                        const std::string& switches = {});
    /// Throws unless `output` is what the first run printed.
    void check(const std::string& name, const std::string& output);

private:
    const RealProgram& program_;
    std::string first_name_;
    std::string expected_;
};

double geometric_mean(const std::vector<double>& values);

} // namespace minuend::bench
