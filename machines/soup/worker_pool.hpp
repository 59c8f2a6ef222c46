#pragma once

#include "machines/soup/kernel.hpp"

#include <atomic>
#include <exception>
#include <functional>
#include <thread>

namespace minuend::soup {

/// How many cores this process may use.
unsigned available_cores();

/// A pool of threads, each with its own kernel. The calling thread is worker 0.
class WorkerPool {
public:
    static constexpr unsigned max_threads = 1024;
    /// Processes the items in [first, last).
    using Work = std::function<void(Kernel& kernel, std::size_t first, std::size_t last)>;

    WorkerPool(unsigned threads, Dialect dialect, const std::string& kernel_name);
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;
    ~WorkerPool();

    unsigned size() const { return static_cast<unsigned>(workers_.size()); }
    /// Idles enough workers to leave cores for `others` threads, since a preempted worker stalls the whole
    /// job.
    void reserve_cores(unsigned others);
    /// Processes `count` items, `chunk` at a time, and returns once every kernel has stored its results.
    void parallel_for(std::size_t count, std::size_t chunk, const Work& work);

private:
    struct Worker {
        std::unique_ptr<Kernel> kernel;
        std::exception_ptr failure;
        std::atomic<unsigned> jobs_posted = 0;

        void wake();
    };

    void worker_loop(Worker& worker);
    void take_chunks(Worker& worker);
    void stop();

    std::vector<Worker> workers_;
    std::vector<std::thread> threads_;
    unsigned cores_ = available_cores();
    unsigned active_;            ///< how many workers take part in a job
    const Work* work_ = nullptr; ///< null tells the threads to end
    std::size_t count_ = 0;
    std::size_t chunk_ = 0;
    std::atomic<std::size_t> next_ = 0;
    std::atomic<unsigned> busy_ = 0;
};

} // namespace minuend::soup
