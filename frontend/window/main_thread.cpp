#include "frontend/window/main_thread.hpp"

#include "frontend/window/window.hpp"

#include <condition_variable>
#include <csignal>
#include <mutex>
#include <queue>
#include <thread>

namespace minuend {

namespace {

class MainThreadQueue {
public:
    void push(std::function<void()> task) {
        const std::lock_guard lock(mutex_);
        tasks_.push(std::move(task));
        changed_.notify_one();
    }

    std::function<void()> pop() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [this] { return !tasks_.empty(); });
        std::function<void()> task = std::move(tasks_.front());
        tasks_.pop();
        return task;
    }

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    std::queue<std::function<void()>> tasks_;
};

MainThreadQueue* main_thread_queue = nullptr;

/// A signal must go to the command's thread, to interrupt its waits. Returns the old mask.
sigset_t block_asynchronous_signals() {
    sigset_t signals;
    sigfillset(&signals);
    for (const int fault : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT}) {
        sigdelset(&signals, fault);
    }
    sigset_t old;
    pthread_sigmask(SIG_BLOCK, &signals, &old);
    return old;
}

/// Under `ulimit -s unlimited` a new thread gets only 2 MiB, less than a main thread usually has.
void ensure_usual_stack_size() {
    constexpr std::size_t usual = 8 << 20;
    pthread_attr_t attributes;
    std::size_t size = 0;
    pthread_getattr_default_np(&attributes);
    pthread_attr_getstacksize(&attributes, &size);
    pthread_attr_setstacksize(&attributes, std::max(size, usual));
    pthread_setattr_default_np(&attributes);
    pthread_attr_destroy(&attributes);
}

} // namespace

int run_beside_main_thread(const std::function<int()>& command) {
    if (missing_display()) {
        return command();
    }
    MainThreadQueue queue;
    main_thread_queue = &queue;
    ensure_usual_stack_size();
    const sigset_t mask = block_asynchronous_signals();
    int status = 0;
    const auto run_command = [&] {
        pthread_sigmask(SIG_SETMASK, &mask, nullptr);
        status = command();
        queue.push(nullptr);
    };
    std::thread thread;
    try {
        thread = std::thread(run_command);
    } catch (const std::system_error&) { // A command that opens no window needs no second thread.
        main_thread_queue = nullptr;
        run_command();
        return status;
    }
    while (const std::function<void()> task = queue.pop()) {
        task();
    }
    thread.join();
    main_thread_queue = nullptr;
    return status;
}

void post_to_main_thread(std::function<void()> task) {
    if (main_thread_queue != nullptr) {
        main_thread_queue->push(std::move(task));
        return;
    }
    std::thread([task = std::move(task)] {
        block_asynchronous_signals();
        task();
    }).detach();
}

} // namespace minuend
