#include "frontend/window/live_window.hpp"

#include "core/cpu_time.hpp"
#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/descriptor.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "frontend/window/x_connection.hpp"

#include <atomic>
#include <csignal>
#include <future>
#include <mutex>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <utility>

namespace minuend {

namespace {

constexpr std::chrono::microseconds frame_period{16'667};
constexpr int work_per_drawing = 20;
// A picture that has stood still for this many frames, with no key pressed, is looked at less often.
constexpr int frames_until_still = 30;
constexpr std::chrono::microseconds still_period = 4 * frame_period;
// How long a display may keep a command from ending.
constexpr std::chrono::seconds display_grace{2};

std::atomic<bool> has_abandoned_thread = false;

void abandon(std::thread& thread) {
    has_abandoned_thread = true;
    thread.detach();
}

[[noreturn]] void fail_on_lost_display() {
    throw Error("the display was lost");
}

} // namespace

/// The window's thread, and what passes between it and its owner.
struct LiveWindow::Shared {
    struct Requests {
        bool has_picture = false;
        std::optional<std::string> title;
        std::packaged_task<void(Window&)> task;
        bool quit = false;
    };

    std::mutex mutex;
    Requests requests;
    Picture picture;
    std::vector<WindowEvent> events;
    std::exception_ptr failure;
    std::atomic<bool> has_news = false;
    std::atomic<int> equal_frames = 0;
    Descriptor descriptor{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    Descriptor waker{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    std::atomic<int> x_socket = -1;
    std::atomic<bool> is_lost = false; ///< the thread will never run again
    std::promise<void> opened;
    std::promise<void> closed;

    /// The lock also keeps the thread from closing the window while it is being woken.
    void request(const std::function<void()>& change) {
        const std::lock_guard lock(mutex);
        change();
        if (x_socket >= 0) {
            eventfd_write(waker.get(), 1);
        } else {
            Window::wake();
        }
    }

    /// Waits for the thread to do something. False if the display is lost, or if it takes too long once
    /// `must_end` holds.
    bool await(const std::future<void>& done, const std::function<bool()>& must_end) const {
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

    void announce(const std::function<void()>& change) {
        const std::lock_guard lock(mutex);
        change();
        has_news = true;
        eventfd_write(descriptor.get(), 1);
    }

    void run(const WindowOptions& options) {
        // Requests to stop must reach the owner's thread, to break off its waits.
        sigset_t signals;
        sigemptyset(&signals);
        for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
            sigaddset(&signals, signal);
        }
        pthread_sigmask(SIG_BLOCK, &signals, nullptr);
        stop_thread_on_x_failure([this] { announce([&] { is_lost = true; }); });
        keep_window(options);
        closed.set_value();
    }

    void keep_window(const WindowOptions& options) {
        std::optional<Window> window;
        try {
            window.emplace(options);
        } catch (...) {
            opened.set_exception(std::current_exception());
            return;
        }
        x_socket = window->x_socket();
        opened.set_value();
        Picture shown;
        Picture next;
        for (bool open = true; open;) {
            try {
                open = serve(*window, shown, next);
            } catch (...) {
                announce([&] {
                    failure = std::current_exception();
                    open = !requests.quit;
                });
            }
        }
    }

    /// Returns false when it is time to close.
    bool serve(Window& window, Picture& shown, Picture& next) {
        const std::vector<WindowEvent> happened = window.events(std::chrono::milliseconds(250), waker.get());
        eventfd_t wakes = 0;
        eventfd_read(waker.get(), &wakes);
        if (!happened.empty()) {
            announce([&] { events.insert(events.end(), happened.begin(), happened.end()); });
        }
        std::unique_lock lock(mutex);
        Requests asked = std::exchange(requests, {.quit = requests.quit});
        if (asked.has_picture) {
            std::swap(picture, next);
        }
        lock.unlock();

        if (asked.title) {
            window.set_title(*asked.title);
        }
        if (asked.task.valid()) {
            asked.task(window);
            shown = {};
        } else if (asked.has_picture && next != shown) {
            std::swap(next, shown);
            equal_frames = 0;
            window.set_picture(shown);
        } else if (asked.has_picture && equal_frames < frames_until_still) {
            ++equal_frames;
        }
        if (window.needs_paint()) {
            window.paint();
        }
        return !asked.quit;
    }
};

LiveWindow::LiveWindow(const WindowOptions& options) : shared_(std::make_shared<Shared>()) {
    std::future<void> opened = shared_->opened.get_future();
    thread_ = std::thread(&Shared::run, shared_, options);
    if (!shared_->await(opened, Interrupts::any_requested)) {
        const std::lock_guard lock(shared_->mutex);
        shared_->requests.quit = true;
        abandon(thread_);
        throw Error("cannot open a window: the display does not answer");
    }
    try {
        opened.get();
    } catch (...) {
        thread_.join();
        throw;
    }
}

LiveWindow::~LiveWindow() {
    shared_->request([&] { shared_->requests.quit = true; });
    if (shared_->await(shared_->closed.get_future(), [] { return true; })) {
        thread_.join();
    } else {
        abandon(thread_);
    }
}

bool LiveWindow::any_left_running() {
    return has_abandoned_thread;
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
        shared_->requests.has_picture = true;
    });
    // Counting from when this frame was due keeps the rate even although each is a little late.
    const bool on_time = now >= next_frame_ && now - next_frame_ < frame_period / 2;
    const auto period = shared_->equal_frames < frames_until_still ? frame_period : still_period;
    next_frame_ = (on_time ? next_frame_ : now) + std::max<Clock::duration>(period, cost * work_per_drawing);
}

void LiveWindow::set_title(std::string title) {
    shared_->request([&] { shared_->requests.title = std::move(title); });
}

std::vector<WindowEvent> LiveWindow::events() {
    if (!shared_->has_news) {
        return {};
    }
    const std::lock_guard lock(shared_->mutex);
    if (shared_->is_lost) {
        fail_on_lost_display();
    }
    shared_->has_news = false;
    if (shared_->equal_frames.exchange(0) >= frames_until_still) {
        next_frame_ -= still_period - frame_period;
    }
    eventfd_t count = 0;
    eventfd_read(shared_->descriptor.get(), &count);
    if (shared_->failure) {
        std::rethrow_exception(std::exchange(shared_->failure, nullptr));
    }
    return std::exchange(shared_->events, {});
}

int LiveWindow::event_descriptor() const {
    return shared_->descriptor.get();
}

void LiveWindow::borrow(const std::function<void(Window&)>& use) {
    std::packaged_task<void(Window&)> task(use);
    std::future<void> done = task.get_future();
    shared_->request([&] { shared_->requests.task = std::move(task); });
    // The task may not be left running, so a frozen display is turned into a lost one.
    while (!shared_->await(done, Interrupts::any_requested)) {
        if (shared_->is_lost) {
            fail_on_lost_display();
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
