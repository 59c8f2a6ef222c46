#include "tests/support/features.hpp"

bool minuend::test::build_has_jit() {
    return MINUEND_BUILD_HAS_JIT != 0;
}
