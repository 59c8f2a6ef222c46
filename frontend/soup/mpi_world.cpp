#include "frontend/soup/mpi_world.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <cstdlib>
#include <exception>

#ifdef MINUEND_MPI_LIBRARY
#include <dlfcn.h>
#include <mpi.h>
#endif

namespace minuend::soup {

unsigned launched_ranks() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
        if (const char* value = std::getenv(name)) {
            return std::max(std::strtoul(value, nullptr, 10), 1UL);
        }
    }
    return 1;
}

#ifdef MINUEND_MPI_LIBRARY

namespace {

// Functions, and the objects behind Open MPI's constants, are found by name once the library is loaded.
#define LOADED(function) reinterpret_cast<decltype(&(function))>(dlsym(RTLD_DEFAULT, #function))
#undef OMPI_PREDEFINED_GLOBAL
#define OMPI_PREDEFINED_GLOBAL(type, object) static_cast<type>(dlsym(RTLD_DEFAULT, #object))

unsigned size_of(MPI_Comm communicator) {
    int size = 1;
    LOADED(MPI_Comm_size)(communicator, &size);
    return size;
}

} // namespace

// A PMIx launcher, such as Slurm's, gives the rank but not the size.
MpiWorld::MpiWorld() : started_(launched_ranks() > 1 || std::getenv("PMIX_RANK") != nullptr) {
    if (!started_) {
        return;
    }
    if (dlopen(MINUEND_MPI_LIBRARY, RTLD_NOW | RTLD_GLOBAL) == nullptr) {
        throw Error(std::string("cannot load MPI: ") + dlerror());
    }
    int provided = 0;
    LOADED(MPI_Init_thread)(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    int rank = 0;
    LOADED(MPI_Comm_rank)(MPI_COMM_WORLD, &rank);
    rank_ = rank;
    count_ = size_of(MPI_COMM_WORLD);
    MPI_Comm host = MPI_COMM_NULL;
    LOADED(MPI_Comm_split_type)(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
    count_on_this_host_ = size_of(host);
    LOADED(MPI_Comm_free)(&host);
}

MpiWorld::~MpiWorld() {
    // After an error, MPI_Finalize would deadlock. Exiting without it makes the launcher end the other ranks.
    if (started_ && std::uncaught_exceptions() == 0) {
        LOADED(MPI_Finalize)();
    }
}

void MpiWorld::send(unsigned to, const std::string& text) const {
    LOADED(MPI_Send)
    (text.data(), static_cast<int>(text.size()), MPI_CHAR, static_cast<int>(to), 0, MPI_COMM_WORLD);
}

std::optional<MpiWorld::Message> MpiWorld::receive() const {
    int waiting = 0;
    MPI_Status status;
    if (started_) {
        LOADED(MPI_Iprobe)(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, &status);
    }
    if (waiting == 0) {
        return std::nullopt;
    }
    int length = 0;
    LOADED(MPI_Get_count)(&status, MPI_CHAR, &length);
    Message message{static_cast<unsigned>(status.MPI_SOURCE), std::string(length, '\0')};
    LOADED(MPI_Recv)
    (message.text.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
}

#else

MpiWorld::MpiWorld() : started_(launched_ranks() > 1) {
    if (started_) {
        throw Error("this minuend was built without MPI, so it cannot share a sweep among ranks");
    }
}

MpiWorld::~MpiWorld() = default;

// With a single rank there are no messages.
void MpiWorld::send(unsigned /*to*/, const std::string& /*text*/) const {}

std::optional<MpiWorld::Message> MpiWorld::receive() const {
    return std::nullopt;
}

#endif

} // namespace minuend::soup
