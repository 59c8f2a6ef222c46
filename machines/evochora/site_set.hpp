#pragma once

#include "core/memory.hpp"
#include "devices/world/torus.hpp"

namespace minuend::evochora {

/// A set that is filled and emptied in every tick, at a cost that follows its size and not the world's.
class SiteSet {
public:
    explicit SiteSet(const Torus& torus) : bits_(torus.cells() / 8 + 1) {}

    bool contains(Site site) const {
        return !sites_.empty() && (bits_.data()[site / 8] >> (site % 8) & 1) != 0;
    }
    /// False if it was there already.
    bool insert(Site site) {
        if (contains(site)) {
            return false;
        }
        bits_.data()[site / 8] |= 1U << (site % 8);
        sites_.push_back(site);
        return true;
    }
    void clear() {
        for (const Site site : sites_) {
            bits_.data()[site / 8] = 0;
        }
        sites_.clear();
    }

private:
    Memory bits_;
    std::vector<Site> sites_;
};

} // namespace minuend::evochora
