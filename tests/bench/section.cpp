#include "tests/bench/section.hpp"

#include <algorithm>

namespace minuend::bench {

std::optional<std::string> Arguments::peer(const std::string& name) const {
    const auto found = peers.find(name);
    return found == peers.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::string> Arguments::images_ending(const std::vector<std::string>& endings) const {
    std::vector<std::string> paths;
    for (const std::string& path : images) {
        if (std::ranges::any_of(endings, [&](const std::string& ending) { return path.ends_with(ending); })) {
            paths.push_back(path);
        }
    }
    return paths;
}

} // namespace minuend::bench
