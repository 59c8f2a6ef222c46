#pragma once

#include "machines/subleq/asm/module.hpp"

namespace minuend::esi {

/// Finds some of a module's names by their text. It is an open-addressed table of their indices, as a map
/// with a node and a second copy for each name would be most of the cost of a source with many labels.
class NameIndex {
public:
    explicit NameIndex(const Module& module) : module_(module), slots_(64) {}

    std::optional<std::uint32_t> find(std::string_view text) const;
    /// No name of the same text may be in the table yet.
    void add(std::uint32_t index);

private:
    static constexpr std::uint32_t vacant = ~std::uint32_t{0};

    struct Slot {
        std::uint32_t hash = 0;
        std::uint32_t index = vacant;
    };

    void insert(const Slot& slot);

    const Module& module_;
    std::vector<Slot> slots_; ///< a power of two, and at most half full
    std::size_t count_ = 0;
};

} // namespace minuend::esi
