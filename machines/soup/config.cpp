#include "machines/soup/config.hpp"

#include "core/archive.hpp"
#include "core/error.hpp"
#include "core/numbers.hpp"
#include "machines/soup/random.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <fmt/core.h>

namespace minuend::soup {

void SoupConfig::check() const {
    if (programs > max_programs) {
        throw Error(fmt::format("a soup of {} programs is over the limit of {}", with_commas(programs),
                                with_commas(max_programs)));
    }
    if (programs == 0 || programs % 2 != 0) {
        throw Error(fmt::format("programs run in pairs, so their number must be even and at least 2, not {}",
                                with_commas(programs)));
    }
    if (order == Order::fixed && !std::has_single_bit(programs)) {
        throw Error(
            fmt::format("the fixed order needs a power of two of programs, not {}", with_commas(programs)));
    }
    if (order == Order::grid && (grid_width == 0 || programs % grid_width != 0)) {
        throw Error(fmt::format("{} programs do not fill a grid {} wide", with_commas(programs), grid_width));
    }
    if (std::ranges::any_of(pattern, [&](const Edge& edge) {
            return edge.from >= programs || edge.to >= programs || edge.from == edge.to;
        })) {
        throw Error("the interaction pattern does not fit the soup");
    }
}

void SoupConfig::serialize(Archive& archive) {
    archive(dialect, programs, seed, mutation_threshold, zero_start, reset_interval, order, grid_width,
            pattern);
    archive.require(dialect <= Dialect::relative, "the machine");
    archive.require(order <= Order::pattern, "the order");
    archive.require(mutation_threshold <= mutation_scale, "the mutation rate");
    check();
}

std::uint32_t threshold_for(double mutation_rate) {
    if (std::isnan(mutation_rate) || mutation_rate < 0 || mutation_rate > 1) {
        throw Error(fmt::format("a mutation rate is a probability, from 0 to 1, not {}", mutation_rate));
    }
    return static_cast<std::uint32_t>(std::lround(mutation_rate * mutation_scale));
}

std::string rate_text(std::uint32_t mutation_threshold) {
    const double rate = static_cast<double>(mutation_threshold) / mutation_scale;
    if (!std::has_single_bit(mutation_threshold)) {
        for (int decimals = 0; decimals < 10; ++decimals) {
            std::string text = fmt::format("{:.{}f}", rate, decimals);
            if (threshold_for(parse_real(text)) == mutation_threshold) {
                return text;
            }
        }
    }
    return fmt::format("{}", rate);
}

} // namespace minuend::soup
