#pragma once

#include "machines/subleq/jit/backend/x64/gateway.hpp"

namespace minuend::subleq::jit::x64 {

// Each leaves its code in the assembler, and has a file.

NativeCode emit_region(x86::Assembler& assembler, const Layout& layout, const Gateway& gateway,
                       const Region& region);
NativeCode emit_draft(x86::Assembler& assembler, const Layout& layout, const Gateway& gateway,
                      const draft::Draft& draft);

} // namespace minuend::subleq::jit::x64
