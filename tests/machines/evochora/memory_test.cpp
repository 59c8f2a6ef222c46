#include "tests/machines/evochora/evochora_rig.hpp"

#include <malloc.h>

// These are tagged [slow] because mallinfo2() does not describe a sanitizer's heap.

namespace minuend::evochora {
namespace {

std::size_t heap_in_use() {
    const auto heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

TEST_CASE("an idle organism takes well under a kilobyte", "[slow]") {
    const std::size_t before = heap_in_use();
    const EvochoraRig rig("L:\nJMPI L", {"devices.world.shape=[512, 512]", "cpu.copies=16384"});
    rig.run(3);
    const std::size_t each = (heap_in_use() - before) / 16384;
    CHECK(each > sizeof(Organism));
    CHECK(each < 768);
}

TEST_CASE("memory use does not grow with instructions or deaths", "[slow]") {
    const EvochoraRig rig("SETV %DR0 0|1\nSETI %DR1 DATA:20\nL:\nPUSH %DR0\nCALL P\nFORK %DR0 %DR1 "
                          "%DR0\nJMPI L\n.PROC P\nDROP\n.ENDP",
                          {"cpu.initial_energy=1_000_000_000"});
    rig.run(6000);
    const std::size_t before = heap_in_use();
    rig.run(600'000);
    CHECK(rig.simulation().population().census().deaths > 90'000);
    CHECK(heap_in_use() < before + 8192);
}

} // namespace
} // namespace minuend::evochora
