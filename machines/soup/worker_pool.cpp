#include "machines/soup/worker_pool.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <sched.h>
#include <utility>

namespace minuend::soup {
namespace {

/// Spins before it blocks, because an epoch takes about a millisecond and waking a thread is too slow for
/// that.
void await_change(const std::atomic<unsigned>& value, unsigned old) {
    const auto spin_until = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
    while (value == old && std::chrono::steady_clock::now() < spin_until) {
        std::this_thread::yield();
    }
    value.wait(old);
}

} // namespace

unsigned available_cores() {
    cpu_set_t allowed;
    const unsigned cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                               ? CPU_COUNT(&allowed)
                               : std::thread::hardware_concurrency();
    return std::clamp(cores, 1U, WorkerPool::max_threads);
}

WorkerPool::WorkerPool(unsigned threads, Dialect dialect, const std::string& kernel_name)
    : workers_(threads), active_(threads) {
    workers_.front().kernel = make_kernel(dialect, kernel_name);
    for (Worker& worker : std::span(workers_).subspan(1)) {
        worker.kernel = workers_.front().kernel->clone();
    }
    threads_.reserve(threads);
    try {
        for (unsigned i = 1; i < threads; ++i) {
            threads_.emplace_back([this, i] { worker_loop(workers_[i]); });
        }
    } catch (const std::system_error& error) {
        stop();
        throw Error("cannot start " + std::to_string(threads) + " threads: " + error.what());
    }
}

WorkerPool::~WorkerPool() {
    stop();
}

void WorkerPool::Worker::wake() {
    ++jobs_posted;
    jobs_posted.notify_one();
}

void WorkerPool::reserve_cores(unsigned others) {
    const unsigned capacity = std::max(cores_, size());
    active_ = std::clamp(capacity - std::min(capacity, others), 1U, size());
}

void WorkerPool::stop() {
    work_ = nullptr;
    std::ranges::for_each(workers_, &Worker::wake);
    for (std::thread& thread : threads_) {
        thread.join();
    }
}

void WorkerPool::parallel_for(std::size_t count, std::size_t chunk, const Work& work) {
    work_ = &work;
    count_ = count;
    chunk_ = chunk;
    next_ = 0;
    if (count > chunk) {
        busy_ = active_ - 1;
        std::ranges::for_each(std::span(workers_).subspan(1, active_ - 1), &Worker::wake);
    }
    take_chunks(workers_.front());
    for (unsigned busy = busy_; busy != 0; busy = busy_) {
        await_change(busy_, busy);
    }
    workers_.front().kernel->evict_if_full();
    for (Worker& worker : workers_) {
        if (worker.failure) {
            std::rethrow_exception(std::exchange(worker.failure, nullptr));
        }
    }
}

void WorkerPool::worker_loop(Worker& worker) {
    for (unsigned jobs_done = 0;; ++jobs_done) {
        await_change(worker.jobs_posted, jobs_done);
        if (work_ == nullptr) {
            return;
        }
        take_chunks(worker);
        if (--busy_ == 0) {
            busy_.notify_one();
        }
    }
}

void WorkerPool::take_chunks(Worker& worker) {
    try {
        for (std::size_t first = 0; (first = next_.fetch_add(chunk_)) < count_;) {
            (*work_)(*worker.kernel, first, std::min(first + chunk_, count_));
        }
        worker.kernel->finish();
    } catch (...) {
        worker.failure = std::current_exception();
    }
}

} // namespace minuend::soup
