#pragma once

namespace minuend::test {

/// As the build was configured. A test that asked the backend would drop its checks if that went missing.
bool build_has_jit();

} // namespace minuend::test
