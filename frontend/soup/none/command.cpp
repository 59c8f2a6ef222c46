#include "frontend/cli/command.hpp"

#include "core/error.hpp"

namespace minuend {

Command make_soup_command() {
    const auto refuse = [](const auto& /*anything*/) -> int {
        throw Error("this copy of minuend was built without the soup, which needs Highway and Brotli");
    };
    return {.name = "soup",
            .summary = "Evolve a primordial soup of byte-tape programs (not in this build)",
            .run = refuse,
            .parse = refuse};
}

} // namespace minuend
