#pragma once

#include "core/registry.hpp"

#include <vector>

namespace minuend {

/// The top level of a description.
std::vector<Key> description_keys(const Registry& registry);
/// A CPU's or a device's own keys, after those that all of them take.
std::vector<Key> keys_of(const CpuType& type);
std::vector<Key> keys_of(const DeviceType& type);

} // namespace minuend
