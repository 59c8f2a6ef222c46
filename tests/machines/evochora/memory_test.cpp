#include "tests/machines/evochora/terrarium.hpp"

#include <malloc.h>

// A sanitizer's heap is not the one that mallinfo2() describes, hence the tags.

namespace minuend::evochora {
namespace {

std::size_t heap_in_use() {
    const auto heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

TEST_CASE("an idle organism takes well under a kilobyte", "[slow]") {
    const std::size_t before = heap_in_use();
    const Terrarium terrarium("L:\nJMPI L", {"devices.world.shape=[512, 512]", "cpu.copies=16384"});
    terrarium.run(3);
    const std::size_t each = (heap_in_use() - before) / 16384;
    CHECK(each > sizeof(Organism));
    CHECK(each < 768);
}

TEST_CASE("memory follows neither the instructions nor the dead", "[slow]") {
    const Terrarium terrarium("SETV %DR0 0|1\nSETI %DR1 DATA:20\nL:\nPUSH %DR0\nCALL P\nFORK %DR0 %DR1 "
                              "%DR0\nJMPI L\n.PROC P\nDROP\n.ENDP",
                              {"cpu.initial_energy=1_000_000_000"});
    terrarium.run(6000);
    const std::size_t before = heap_in_use();
    terrarium.run(600'000);
    CHECK(terrarium.simulation().population().census().deaths > 90'000);
    CHECK(heap_in_use() < before + 8192);
}

} // namespace
} // namespace minuend::evochora
