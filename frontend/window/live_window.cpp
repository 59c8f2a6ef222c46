#include "frontend/window/live_window.hpp"

#include "core/cpu_time.hpp"
#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/descriptor.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/window/main_thread.hpp"
#include "frontend/window/x_connection.hpp"

#include <atomic>
#include <future>
#include <mutex>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <utility>

namespace minuend {

namespace {

constexpr std::chrono::microseconds frame_period{16'667};
// The caller works at least this many times as long as it draws.
constexpr int work_per_drawing = 20;
// After this many equal frames with no input, frames are drawn only every `still_period`.
constexpr int frames_until_still = 30;
constexpr std::chrono::microseconds still_period = 4 * frame_period;
// How long a frozen display may delay the end of a command.
constexpr std::chrono::seconds display_grace{2};

std::atomic<int> running_windows = 0;

constexpr const char* lost_display = "the display was lost";

} // namespace

/// The window's event loop, which runs on the main thread, and the state that it shares with the LiveWindow's
/// thread.
struct LiveWindow::Shared {
    using Task = std::function<void(Window&)>;

    std::mutex mutex; ///< guards the next six members
    std::vector<Task> tasks;
    Picture picture;
    bool has_picture = false;
    bool quit = false;
    std::vector<WindowEvent> events;
    std::exception_ptr failure;

    std::atomic<bool> has_events = false; ///< or a failure
    std::atomic<int> equal_frames = 0;
    Descriptor event_signal{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    Descriptor request_signal{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    std::atomic<int> x_socket = -1;
    std::atomic<bool> is_lost = false; ///< the event loop is blocked forever
    Picture shown;                     ///< used only by the event loop
    /// Holds why the window did not open. As a value it moves to the thread that reads it; a stored exception
    /// would be shared, through a reference count that ThreadSanitizer cannot see.
    std::promise<std::exception_ptr> opened;
    std::promise<void> closed;

    /// Changes the shared state and wakes the event loop. The lock keeps the window open meanwhile.
    void request(const std::function<void()>& change) {
        const std::lock_guard lock(mutex);
        change();
        if (x_socket >= 0) {
            eventfd_write(request_signal.get(), 1);
        } else {
            Window::wake();
        }
    }

    /// Changes the shared state and wakes the LiveWindow's thread.
    void publish(const std::function<void()>& change) {
        const std::lock_guard lock(mutex);
        change();
        has_events = true;
        eventfd_write(event_signal.get(), 1);
    }

    /// Waits for `done`. False if the display is lost, or once `must_end` has held for `display_grace`.
    bool await(const auto& done, const std::function<bool()>& must_end) const {
        // Counting the waits leaves out any time for which the whole process was stopped.
        constexpr std::chrono::milliseconds period{20};
        for (std::chrono::milliseconds overdue{}; !is_lost && overdue < display_grace;) {
            if (done.wait_for(period) == std::future_status::ready) {
                return true;
            }
            overdue += must_end() ? period : std::chrono::milliseconds();
        }
        return false;
    }

    void run(const WindowOptions& options) {
        stop_thread_on_x_failure([this] { publish([&] { is_lost = true; }); });
        std::exception_ptr error;
        try {
            Window window(options);
            x_socket = window.x_socket();
            opened.set_value(nullptr);
            run_event_loop(window);
        } catch (...) {
            error = std::current_exception();
        }
        --running_windows;
        if (error) {
            opened.set_value(std::move(error));
        } else {
            closed.set_value();
        }
    }

    /// Skips a frame that equals the one shown.
    void present(Window& window, Picture& next) {
        if (next != shown) {
            std::swap(next, shown);
            equal_frames = 0;
            window.set_picture(shown);
        } else if (equal_frames < frames_until_still) {
            ++equal_frames;
        }
    }

    void run_event_loop(Window& window) {
        Picture next;
        for (bool quitting = false; !quitting;) {
            try {
                const auto input = window.events(std::chrono::milliseconds(250), request_signal.get());
                eventfd_t count = 0;
                eventfd_read(request_signal.get(), &count);
                if (!input.empty()) {
                    publish([&] { events.insert(events.end(), input.begin(), input.end()); });
                }
                std::unique_lock lock(mutex);
                quitting = quit;
                const std::vector<Task> due = std::exchange(tasks, {});
                const bool has_next = std::exchange(has_picture, false);
                if (has_next) {
                    std::swap(picture, next);
                }
                lock.unlock();

                for (const Task& task : due) {
                    task(window);
                }
                if (has_next) {
                    present(window, next);
                }
                if (window.needs_paint()) {
                    window.paint();
                }
            } catch (...) {
                publish([&] { failure = std::current_exception(); });
            }
        }
    }
};

LiveWindow::LiveWindow(const WindowOptions& options) : shared_(std::make_shared<Shared>()) {
    std::future<std::exception_ptr> opened = shared_->opened.get_future();
    ++running_windows;
    post_to_main_thread([shared = shared_, options] { shared->run(options); });
    if (!shared_->await(opened, Interrupts::any_requested)) {
        const std::lock_guard lock(shared_->mutex);
        shared_->quit = true;
        throw Error("cannot open a window: the display does not answer");
    }
    if (const std::exception_ptr failure = opened.get()) {
        std::rethrow_exception(failure);
    }
}

LiveWindow::~LiveWindow() {
    shared_->request([&] { shared_->quit = true; });
    shared_->await(shared_->closed.get_future(), [] { return true; });
}

bool LiveWindow::any_left_running() {
    return running_windows != 0;
}

bool LiveWindow::refresh(const Draw& draw) {
    const bool due = Clock::now() >= next_frame_;
    if (due) {
        show(draw);
    }
    return due;
}

void LiveWindow::show(const Draw& draw) {
    const Clock::time_point now = Clock::now();
    const std::chrono::nanoseconds before = thread_cpu_time();
    draw(drawing_);
    const std::chrono::nanoseconds cost = thread_cpu_time() - before;
    shared_->request([&] {
        std::swap(drawing_, shared_->picture);
        shared_->has_picture = true;
    });
    // Scheduling from the due time, not from now, keeps small delays from lowering the frame rate.
    const bool on_time = now >= next_frame_ && now - next_frame_ < frame_period / 2;
    const auto period = shared_->equal_frames < frames_until_still ? frame_period : still_period;
    next_frame_ = (on_time ? next_frame_ : now) + std::max<Clock::duration>(period, cost * work_per_drawing);
}

void LiveWindow::post(std::function<void(Window&)> task) {
    shared_->request([&] { shared_->tasks.push_back(std::move(task)); });
}

void LiveWindow::set_title(std::string title) {
    post([title = std::move(title)](Window& window) { window.set_title(title); });
}

void LiveWindow::notify(std::string text) {
    note(text);
    post([text = std::move(text)](Window& window) { window.show_notice(text); });
}

void LiveWindow::set_question(std::string text) {
    post([text = std::move(text)](Window& window) { window.set_question(text); });
}

std::vector<WindowEvent> LiveWindow::events() {
    if (!shared_->has_events) {
        return {};
    }
    const std::lock_guard lock(shared_->mutex);
    if (shared_->is_lost) {
        throw Error(lost_display);
    }
    shared_->has_events = false;
    if (shared_->equal_frames.exchange(0) >= frames_until_still) {
        next_frame_ -= still_period - frame_period;
    }
    eventfd_t count = 0;
    eventfd_read(shared_->event_signal.get(), &count);
    if (shared_->failure) {
        std::rethrow_exception(std::exchange(shared_->failure, nullptr));
    }
    return std::exchange(shared_->events, {});
}

int LiveWindow::event_descriptor() const {
    return shared_->event_signal.get();
}

void LiveWindow::run_on_window_thread(const std::function<void(Window&)>& use) {
    const auto task = std::make_shared<std::packaged_task<void(Window&)>>(use);
    std::future<void> done = task->get_future();
    post([task, &shown = shared_->shown](Window& window) {
        shown = {}; // `use` may replace the picture.
        (*task)(window);
    });
    // `use` must not continue after this returns, so the connection to a frozen display is cut.
    while (!shared_->await(done, Interrupts::any_requested)) {
        if (shared_->is_lost) {
            throw Error(lost_display);
        }
        shutdown(shared_->x_socket, SHUT_RDWR);
    }
    done.get();
}

std::string save_numbered_screenshot(const Picture& picture) {
    for (int number = 1;; ++number) {
        std::string path = "minuend-" + std::to_string(number) + ".png";
        if (!file_exists(path)) {
            write_file(path, encode_png(picture));
            return path;
        }
    }
}

} // namespace minuend
