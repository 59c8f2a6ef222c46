#include "frontend/soup/summary_file.hpp"

#include "core/archive.hpp"
#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/io/file_uses.hpp"
#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cli/output_paths.hpp"
#include "frontend/soup/options.hpp"
#include "machines/soup/dialect.hpp"

#include <fcntl.h>
#include <filesystem>
#include <fmt/core.h>
#include <sys/file.h>

namespace minuend::soup {
namespace {

constexpr std::string_view summary_header =
    "seed,mutation,takeover_epoch,epochs,stop,higher_entropy,brotli_size,"
    "number_selfreps,soup_crc32,machine,soup_size,settings";
constexpr std::size_t takeover_column = 2;

std::string optional_text(std::optional<std::uint64_t> value) {
    return value ? std::to_string(*value) : "";
}

} // namespace

std::string settings_tag(Checkpoint start, std::span<const std::uint8_t> plant) {
    start.config.seed = 0;
    start.config.mutation_threshold = 0;
    std::uint32_t planted = checksum(plant);
    std::uint32_t restored = checksum(start.state.bytes);
    Bytes settings;
    Archive::saving(settings)(start.config, start.schedule, start.state.epochs, start.state.fills, planted,
                              restored);
    return fmt::format("v1-{:08x}", checksum(settings));
}

std::string summary_row(Experiment& experiment, const std::string& tag) {
    const Measurement last = experiment.measure_now();
    const SoupConfig& config = experiment.soup().config();
    std::optional<std::uint64_t> takeover = experiment.takeover();
    if (!takeover && last.higher_entropy >= experiment.schedule().takeover_entropy) {
        takeover = last.epochs;
    }
    return fmt::format("{},{},{},{},{},{:.6f},{},{},{:#010x},{},{},{}", config.seed,
                       rate_text(config.mutation_threshold), optional_text(takeover), last.epochs,
                       name_of(experiment.stop_reason().value_or(StopReason::epochs)), last.higher_entropy,
                       last.brotli_size, optional_text(last.replicators), checksum(experiment.soup().bytes()),
                       machine_of(config.dialect), config.programs, tag);
}

SummaryFile::SummaryFile(std::string path, std::string tag) : path_(std::move(path)), tag_(std::move(tag)) {
    read();
}

SummaryFile SummaryFile::claim(std::string path, std::string tag) {
    // The first read refuses a wrong path before a folder is made beside it. The second, under the lock,
    // picks up the rows of a sweep that was just finishing.
    SummaryFile summary(std::move(path), std::move(tag));
    check_writable(summary.path_);
    // The summary itself cannot hold the lock, as each write replaces it.
    const std::string folder = true_path(summary.path_) + ".runs";
    prepare_folder(folder);
    summary.lock_ = Descriptor(::open((folder + "/lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (!summary.lock_) {
        throw Error(fmt::format("cannot write '{}/lock': {}", folder, last_system_error()));
    }
    // Some cluster file systems have no locks, which is no reason to refuse a sweep.
    if (::flock(summary.lock_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw Error(fmt::format("another sweep is writing '{}'; wait for it, or give another --summary",
                                summary.path_));
    }
    summary.read();
    return summary;
}

void SummaryFile::read() {
    std::error_code ignored;
    if (!std::filesystem::exists(path_, ignored)) {
        return;
    }
    refuse_if(!std::filesystem::is_regular_file(path_, ignored),
              "'{}' is not a regular file, and a summary must be read back", path_);
    const Source source = SourceText::read(path_);
    for (std::uint32_t number = 1; number <= source->line_count(); ++number) {
        std::string_view line = source->line(number);
        line = line.substr(0, line.find_last_not_of(" \t") + 1);
        refuse_if(number == 1 && line != summary_header && !source->text().empty(),
                  "'{}' exists and is not a sweep's summary; it is left as it is", path_);
        try {
            if (number != 1 && !line.empty()) {
                add(line);
            }
        } catch (const Error& error) {
            fail_at({source, number, 1}, error.what());
        }
    }
}

void SummaryFile::add(std::string_view row) {
    const std::vector<std::string_view> fields = split(row, ',');
    refuse_if(fields.size() != split(summary_header, ',').size(),
              "this row is damaged; delete it to have its run done again");
    refuse_if(fields.back() != tag_,
              "this row is of a sweep with other settings; only --seeds and --mutation may change, "
              "so give another --summary");
    rows_[{threshold_for(parse_real(fields[1])), parse_unsigned(fields[0])}] = row;
}

bool SummaryFile::has_takeover(const RunKey& run) const {
    return has(run) && !split(rows_.at(run), ',')[takeover_column].empty();
}

void SummaryFile::write() const {
    std::string text = std::string(summary_header) + '\n';
    for (const auto& [run, row] : rows_) {
        text += row + '\n';
    }
    write_file(path_, text);
}

} // namespace minuend::soup
