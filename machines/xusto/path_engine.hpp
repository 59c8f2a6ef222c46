#pragma once

#include <memory>

namespace minuend {
class Engine;
} // namespace minuend

namespace minuend::xusto {

class Cpu;

/// Runs cached paths, and leaves to Cpu::step() whatever is rare or near a limit.
std::unique_ptr<Engine> make_path_engine(Cpu& cpu);

} // namespace minuend::xusto
