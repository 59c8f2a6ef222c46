#include "frontend/soup/options.hpp"

#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cli/output_paths.hpp"
#include "machines/soup/config.hpp"
#include "machines/soup/worker_pool.hpp"

#include <algorithm>

namespace minuend::soup {
namespace {

template <typename Value>
std::vector<Value> sorted_and_distinct(std::vector<Value> values) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

void check_ranges(const Options& options) {
    refuse_if(options.log_every == 0U, "--log-every must be at least 1");
    refuse_if(options.save_every == 0U, "--save-every must be at least 1");
    refuse_if(options.copies == 0U, "--copies must be at least 1");
    refuse_if(options.threads == 0U || options.threads > WorkerPool::max_threads,
              "--threads must be from 1 to {}", WorkerPool::max_threads);
    refuse_if(options.stop_below_bpb.value_or(1) <= 0, "--stop-below-bpb must be above 0");
    const double entropy = options.takeover_entropy.value_or(1);
    refuse_if(entropy <= 0 || entropy >= 8,
              "--takeover-entropy is in bits per byte, so it must lie between 0 and 8");
}

void check_sweep(const Options& options) {
    refuse_if(options.seed && !options.seeds.empty(), "give --seed or --seeds, not both");
    if (!options.is_sweep()) {
        refuse_if(!options.seeds.empty() || options.mutation.find(',') != std::string::npos ||
                      options.keep_soups,
                  "a sweep over seeds or mutation rates needs --summary FILE.csv");
        return;
    }
    refuse_if(!options.epochs, "a sweep needs --epochs, so that every run ends");
    refuse_if(!options.log.empty() || !options.dump.empty() || !options.save.empty() ||
                  !options.frames.empty(),
              "--log, --dump, --save and --frames are for a single run; a sweep keeps its logs, and with "
              "--keep-soups its checkpoints, in a folder beside the summary");
}

} // namespace

std::vector<Option> Options::describe() {
    return {
        {"-m,--machine", "NAME|FILE", "The tape machine: subleq, subleq-cubff, rsubleq4, or a description",
         &machine},
        {"--set", "KEY=VALUE", "Change one value of the description", &overrides},
        {"--programs", "N", "How many 64-byte programs; even (default 131072)", &programs},
        {"--grid", "WxH", "Lay the programs on a grid, and pair only near neighbours", &grid},
        {"--seed", "N", "Decides every random number (default 0)", &seed},
        {"--mutation", "P", "Each byte's chance per epoch (default 1/4096); a sweep takes a list", &mutation},
        {"--plant", "FILE", "Overwrite the soup from byte 0 with this program", &plant},
        {"--copies", "N", "Plant it N times, each padded with zeros to whole programs", &copies},
        {"--zero-start", "", "Fill the soup with zeros instead of noise", &zero_start},
        {"--order", "", "How programs are paired (default random)", &order, {"random", "fixed", "none"}},
        {"--pattern", "FILE", "Pair programs only along these edges, one 'FROM TO' each", &pattern},
        {"--reset-every", "N", "Refill the soup after epochs 1, N+1, 2N+1, ...; 0 for never", &reset_every},
        {"--epochs", "N", "Stop after exactly N epochs, counted from the soup's start", &epochs},
        {"--log", "FILE.csv", "Write the measurements, in cubff's columns", &log},
        {"--log-every", "N", "Measure after epochs 1, N+1, 2N+1, ... (default 64)", &log_every},
        {"--count-replicators", "", "Also test every program for self-replication when measuring",
         &count_replicators},
        {"--takeover-entropy", "BITS", "The higher-order entropy that counts as a takeover (default 1)",
         &takeover_entropy},
        {"--stop-at-takeover", "", "Stop at the first measurement with that entropy", &stop_at_takeover},
        {"--stop-below-bpb", "BITS", "Stop once the soup compresses to fewer bits per byte", &stop_below_bpb},
        {"--stop-at-replicators", "N", "Stop once N programs self-replicate", &stop_at_replicators},
        {"--dump", "FILE", "Write the final soup's bytes", &dump},
        {"--frames", "FOLDER", "Write a PNG of the soup at each measurement", &frames},
        {"--top", "N", "How many of the most common programs to list at the end (default 3)", &top},
        {"--save", "FILE", "Write a checkpoint at the end; {epoch} in the name stands for the epoch", &save},
        {"--save-every", "N", "Also write one every N epochs", &save_every},
        {"--restore", "FILE", "Resume from a checkpoint, Minuend's or cubff's", &restore},
        {"--summary", "FILE.csv", "Sweep: one row for each seed and rate; rows that it has are not run again",
         &summary},
        {"--seeds", "FIRST-LAST", "The sweep's seeds: ranges and numbers, with commas between", &seeds},
        {"--keep-soups", "", "Keep the final checkpoint of each of the sweep's runs", &keep_soups},
        {"--threads", "N", "How many threads (default: one for each core)", &threads},
        {"--kernel",
         "",
         "Which implementation runs the programs (default: the host's fastest)",
         &kernel,
         {"avx512", "avx2", "portable", "plain"}},
        {"--headless", "", "Open no window", &headless},
        {"-q,--quiet", "", "Show no progress and no closing report", &quiet},
    };
}

void Options::check() const {
    check_ranges(*this);
    check_sweep(*this);
    refuse_if(programs && !grid.empty(), "give --programs or --grid, not both");
    refuse_if(int{!grid.empty()} + int{!order.empty()} + int{!pattern.empty()} > 1,
              "--grid, --order and --pattern each choose how programs are paired; give only one");
    refuse_if(copies && plant.empty(), "--copies needs --plant");
    refuse_if(!overrides.empty() && machine.empty(), "--set needs -m");
    refuse_if(save_every && save.empty() && !is_sweep(), "--save-every needs --save");
    check_distinct_files(named_files());
}

std::vector<FileUse> Options::named_files() const {
    return {{"-m", machine},        {"--plant", plant},          {"--pattern", pattern},
            {"--restore", restore}, {"--log", log, true},        {"--dump", dump, true},
            {"--save", save, true}, {"--summary", summary, true}};
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
        parts.push_back(text.substr(start, text.find(separator, start) - start));
    }
    return parts;
}

std::vector<std::uint64_t> parse_seeds(std::string_view text) {
    return for_flag("--seeds", [&] {
        std::vector<std::uint64_t> seeds;
        for (const std::string_view range : split(text, ',')) {
            const std::vector<std::string_view> ends = split(range, '-');
            refuse_if(ends.size() > 2 || ends.front().empty() || ends.back().empty() ||
                          range.find_first_of(".:") != std::string_view::npos,
                      "'{}' is neither a number nor a range such as 1-100", range);
            const std::uint64_t first = parse_unsigned(ends.front());
            const std::uint64_t last = parse_unsigned(ends.back());
            refuse_if(last < first, "the range {} runs backwards", range);
            refuse_if(last - first >= max_sweep_runs - seeds.size(), "a sweep is limited to {} runs",
                      with_commas(max_sweep_runs));
            for (std::uint64_t offset = 0; offset <= last - first; ++offset) {
                seeds.push_back(first + offset);
            }
        }
        return sorted_and_distinct(seeds);
    });
}

std::vector<std::uint32_t> parse_rates(std::string_view text) {
    return for_flag("--mutation", [&] {
        std::vector<std::uint32_t> thresholds;
        for (const std::string_view rate : split(text, ',')) {
            const std::size_t slash = rate.find('/');
            const double divisor = slash == std::string_view::npos ? 1 : parse_real(rate.substr(slash + 1));
            refuse_if(divisor == 0, "'{}' divides by zero", rate);
            thresholds.push_back(threshold_for(parse_real(rate.substr(0, slash)) / divisor));
        }
        return sorted_and_distinct(thresholds);
    });
}

std::pair<std::uint64_t, std::uint64_t> parse_grid(std::string_view text) {
    return for_flag("--grid", [&] {
        const std::vector<std::string_view> sides =
            split(text, text.find('X') == std::string_view::npos ? 'x' : 'X');
        refuse_if(sides.size() != 2 || sides[0].empty() || sides[1].empty(),
                  "'{}' is not a width and a height, such as 240x135", text);
        const std::pair size(parse_unsigned(sides[0]), parse_unsigned(sides[1]));
        refuse_if(std::max(size.first, size.second) > max_programs, "a soup is limited to {} programs",
                  with_commas(max_programs));
        return size;
    });
}

} // namespace minuend::soup
