#include "frontend/soup/single_run.hpp"

#include "core/error.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cli/output_paths.hpp"
#include "frontend/soup/outputs.hpp"
#include "frontend/soup/pictures.hpp"
#include "frontend/soup/progress.hpp"
#include "frontend/soup/view.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"

#include <cstdio>
#include <fmt/core.h>

namespace minuend::soup {
namespace {

class SingleRun {
public:
    SingleRun(const Options& options, Setup setup) : options_(options) {
        // What can be refused comes before the log, since opening that replaces an older one.
        const Resources resources{static_cast<unsigned>(options.threads.value_or(available_cores())),
                                  options.kernel};
        make_kernel(setup.start.recipe.dialect, resources.kernel);
        open_outputs(setup.start);
        open_view();
        Audience audience = make_audience(layout_of(setup.start.recipe));
        experiment_ =
            std::make_unique<Experiment>(std::move(setup.start), setup.plant, resources, std::move(audience));
    }

    int run() {
        Progress progress(*experiment_);
        failures_.attempt([&] { advance_to_end(progress); });
        failures_.attempt([&] { experiment_->settle(); });
        const double rate = progress.mean_rate();
        status_.clear();
        std::string saved;
        if (!options_.save.empty() || !experiment_->ending()) {
            failures_.attempt([&] { saved = save(); });
        }
        if (dump_) {
            failures_.attempt([&] { write_dump(*dump_); });
        }
        view_.reset(); // Only now, as a frozen display would hold up the files.
        if (!options_.quiet && !failures_.any()) {
            std::fputs(closing_report(*experiment_, rate, options_.top).c_str(), stderr);
        }
        if (!saved.empty() && !experiment_->ending()) {
            note(fmt::format("to go on from epoch {}: minuend soup --restore {}",
                             experiment_->soup().epochs(), quoted_for_shell(saved)));
        }
        failures_.check();
        return interrupts_.requested() ? interrupts_.exit_status() : exit_status::success;
    }

private:
    void open_outputs(const Checkpoint& start) {
        if (!options_.dump.empty()) {
            dump_.emplace(options_.dump);
        }
        if (!options_.save.empty()) {
            check_writable(with_epoch(options_.save, start.state.epochs));
        }
        if (!options_.frames.empty()) {
            prepare_folder(options_.frames);
        }
        if (!options_.log.empty()) {
            log_.emplace(options_.log, start);
        }
    }

    void open_view() {
        if (options_.headless) {
            return;
        }
        try {
            view_.emplace();
        } catch (const Error& error) {
            if (!options_.quiet) {
                note(fmt::format("{}; running headless (--frames FOLDER saves pictures)", error.what()));
            }
        }
    }

    Audience make_audience(const Layout& layout) {
        Audience audience;
        if (log_ || view_ || !options_.frames.empty() || !options_.save.empty()) {
            audience.hear = [this](const Measurement& row, const Bytes& frame) { record(row, frame); };
        }
        if (!options_.frames.empty()) {
            audience.make_frame = [layout](auto soup) { return encode_png(draw_frame(soup, layout)); };
        }
        return audience;
    }

    void record(const Measurement& row, const Bytes& frame) {
        if (log_) {
            log_->add(row);
        }
        if (!frame.empty()) {
            write_file(fmt::format("{}/{:010}.png", options_.frames, row.epochs), frame);
        }
    }

    void advance_to_end(Progress& progress) {
        while (!experiment_->ending() && !interrupts_.requested()) {
            if (view_) {
                view_->update(*experiment_, progress, [this] { return save(); });
                if (view_->is_closed()) {
                    return;
                }
            }
            if (view_ && view_->is_paused()) {
                view_->rest();
            } else {
                experiment_->advance();
                if (options_.save_every && experiment_->soup().epochs() % *options_.save_every == 0) {
                    save();
                }
            }
            if (!options_.quiet && status_.is_due()) {
                const std::optional<double> share = progress.share();
                status_.show((share ? progress_bar(*share) + ' ' : "") + progress.text());
            }
        }
    }

    /// Without --save, a name that no file has yet.
    std::string checkpoint_path(std::uint64_t epoch) const {
        if (!options_.save.empty()) {
            return with_epoch(options_.save, epoch);
        }
        std::string path = fmt::format("soup-{}.checkpoint", epoch);
        for (unsigned number = 2; file_exists(path); ++number) {
            path = fmt::format("soup-{}-{}.checkpoint", epoch, number);
        }
        return path;
    }

    std::string save() {
        Checkpoint checkpoint = experiment_->checkpoint();
        std::string path = checkpoint_path(checkpoint.state.epochs);
        write_file(path, encode_checkpoint(std::move(checkpoint)));
        return path;
    }

    void write_dump(OutputFile& file) const {
        file.write(experiment_->soup().bytes());
        file.commit();
    }

    const Options& options_;
    Interrupts interrupts_;
    StatusLine status_;
    std::optional<OutputFile> dump_;
    std::optional<LogFile> log_;
    std::optional<View> view_;
    std::unique_ptr<Experiment> experiment_;
    Failures failures_;
};

} // namespace

int run_single(const Options& options, Setup setup) {
    return SingleRun(options, std::move(setup)).run();
}

} // namespace minuend::soup
