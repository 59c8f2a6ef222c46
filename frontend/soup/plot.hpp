#pragma once

#include "frontend/soup/pictures.hpp"
#include "machines/soup/measurement.hpp"

namespace minuend::soup {

/// Higher-order entropy against epochs, from 0 to the present one, with a line at the takeover's level.
void draw_entropy_plot(const Panel& panel, std::span<const Measurement> history, std::uint64_t epochs,
                       double takeover_entropy);

} // namespace minuend::soup
