#pragma once

#include "devices/world/world.hpp"

namespace minuend::evochora {

/// What an organism was born with. Bodies that differ only in where they lie have the same genome.
struct Genome {
    std::uint64_t hash = 0;
    std::uint32_t cells = 0;
};

/// The cells that an organism has written since it last forked: the body of its next child.
class Brood {
public:
    /// `cell` is what the site held straight after the write.
    void record(Site site, Cell cell);
    /// Passes the cells that `parent` still owns to `child`, and starts afresh.
    Genome hand_over(World& world, Owner parent, Owner child, Site birthplace);
    void serialize(Archive& archive, const Torus& torus);

private:
    struct Write {
        Site site = 0;
        Cell cell;
        void serialize(Archive& archive);
    };
    static constexpr std::uint64_t first_tidy = 1024;

    /// Keeps only the last write to each site.
    void tidy();

    std::vector<Write> writes_;
    std::uint64_t tidy_at_ = first_tidy;
};

} // namespace minuend::evochora
