#include "machines/subleq/jit/backend/backend.hpp"

std::unique_ptr<minuend::subleq::jit::Backend> minuend::subleq::jit::make_native_backend() {
    return nullptr;
}
