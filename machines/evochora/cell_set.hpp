#pragma once

#include "core/memory.hpp"
#include "devices/world/torus.hpp"

namespace minuend::evochora {

/// A set of cells that is refilled in every tick. Clearing it takes time in proportion to its size.
class CellSet {
public:
    explicit CellSet(const Torus& torus) : bits_(torus.cells() / 8 + 1) {}

    bool contains(CellIndex index) const {
        return !members_.empty() && (bits_.data()[index / 8] >> (index % 8) & 1) != 0;
    }
    /// False if it was there already.
    bool insert(CellIndex index) {
        if (contains(index)) {
            return false;
        }
        bits_.data()[index / 8] |= 1U << (index % 8);
        members_.push_back(index);
        return true;
    }
    void clear() {
        for (const CellIndex index : members_) {
            bits_.data()[index / 8] = 0;
        }
        members_.clear();
    }

private:
    Memory bits_;
    std::vector<CellIndex> members_;
};

} // namespace minuend::evochora
