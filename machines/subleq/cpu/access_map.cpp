#include "machines/subleq/cpu/access_map.hpp"

#include "core/archive.hpp"

namespace minuend::subleq {

void AccessMap::resize(std::uint64_t words) {
    if (words != marks_.size()) {
        marks_ = words == 0 ? Memory() : Memory(words);
        count_ = 0;
    }
}

void AccessMap::serialize(Archive& archive) {
    archive(count_);
    marks_.serialize(archive);
}

} // namespace minuend::subleq
