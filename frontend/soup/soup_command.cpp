#include "core/io/input_log.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cli/output_paths.hpp"
#include "frontend/soup/mpi_world.hpp"
#include "frontend/soup/options.hpp"

#include <memory>

namespace minuend {

Command make_soup_command() {
    const auto options = std::make_shared<soup::Options>();
    return {"soup",
            "Evolve a primordial soup of byte-tape programs",
            {"minuend soup -m rsubleq4 --grid 240x135 --plant replicator --copies 8",
             "minuend soup -m subleq-cubff --seed 7 --epochs 4096 --log log.csv --save soup.checkpoint "
             "--headless",
             "mpirun -n 2 minuend soup -m rsubleq4 --seeds 1-100 --mutation 0,1/4096 --epochs 1024 --summary "
             "sweep.csv"},
            options->describe(),
            [options](const Registry& registry) {
                options->check();
                refuse_if(!options->is_sweep() && soup::launched_ranks() > 1,
                          "every rank would run the same soup; mpirun spreads a sweep (--seeds, --summary)");
                InputLog inputs;
                soup::InitialState initial = soup::load_initial_state(registry, *options);
                check_distinct_files(inputs.added_to(options->named_files()));
                return options->is_sweep() ? soup::run_sweep(*options, initial)
                                           : soup::run_single(*options, std::move(initial));
            }};
}

} // namespace minuend
