#pragma once

#include "devices/world/world.hpp"

namespace minuend::evochora {

/// Identifies the cells that an organism was born with. It does not depend on their position in the world.
struct Genome {
    std::uint64_t hash = 0;
    std::uint32_t cells = 0;
};

/// The cells that an organism has written since its last FORK. They become the body of its next child.
class WriteLog {
public:
    /// `cell` is the content just after the write.
    void record(CellIndex index, Cell cell);
    /// Gives `child` the logged cells that `parent` still owns, empties the log, and returns the genome.
    Genome transfer_ownership(World& world, Owner parent, Owner child, CellIndex birthplace);
    void serialize(Archive& archive, const Torus& torus);

private:
    struct Write {
        CellIndex index = 0;
        Cell cell;
        void serialize(Archive& archive) { archive(index, cell); }
    };
    static constexpr std::uint64_t first_compaction = 1024;

    /// Keeps only the last write to each cell.
    void compact();

    std::vector<Write> writes_;
    std::uint64_t compact_at_ = first_compaction;
};

} // namespace minuend::evochora
