#pragma once

#include "devices/world/world.hpp"

namespace minuend::evochora {

/// How the `cycle` engine reaches the world: each read or write of a cell is one bus transfer.
class WorldBus {
public:
    WorldBus(Bus& bus, World& world) : bus_(bus), world_(world) {}

    Cell read(CellIndex index, TransferKind kind) { return perform({world_.address_of(index), 0, kind}); }
    /// A transfer has no field for the writer's id, so the owner is set separately.
    void write(CellIndex index, Cell cell, Owner owner) {
        perform({world_.address_of(index), cell.word(), TransferKind::write});
        world_.set_owner(index, owner);
    }
    /// The transfers so far. The caller empties it.
    std::vector<Transfer>& log() { return log_; }

private:
    Cell perform(Transfer transfer) {
        bus_.perform(transfer);
        return Cell::from_word(log_.emplace_back(transfer).data);
    }

    Bus& bus_;
    World& world_;
    std::vector<Transfer> log_;
};

} // namespace minuend::evochora
