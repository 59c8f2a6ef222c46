#pragma once

#include "machines/soup/kernel.hpp"

#include <atomic>
#include <exception>
#include <functional>
#include <thread>

namespace minuend::soup {

/// How many cores this process may use.
unsigned available_cores();

/// Threads that each own a kernel. The caller's thread is one of them.
class Crew {
public:
    static constexpr unsigned max_threads = 1024;
    /// Does the items from `first` up to `last`.
    using Work = std::function<void(Kernel& kernel, std::size_t first, std::size_t last)>;

    Crew(unsigned threads, Dialect dialect, const std::string& kernel_name);
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;
    ~Crew();

    unsigned size() const { return static_cast<unsigned>(members_.size()); }
    /// Rests as many members as would otherwise compete with other threads for the cores. A member that is
    /// taken off its core holds up all the rest.
    void make_room(unsigned others);
    /// Hands out `count` items, `chunk` at a time. Returns when all are done and the kernels have finished.
    void share(std::size_t count, std::size_t chunk, const Work& work);

private:
    struct Member {
        std::unique_ptr<Kernel> kernel;
        std::exception_ptr failure;
        std::atomic<unsigned> jobs_posted = 0;

        void post();
    };

    void serve(Member& member);
    void take_chunks(Member& member);
    void dismiss();

    std::vector<Member> members_;
    std::vector<std::thread> threads_;
    unsigned cores_ = available_cores();
    unsigned on_duty_;           ///< the first so many members
    const Work* work_ = nullptr; ///< null tells the threads to end
    std::size_t count_ = 0;
    std::size_t chunk_ = 0;
    std::atomic<std::size_t> next_ = 0;
    std::atomic<unsigned> still_busy_ = 0;
};

} // namespace minuend::soup
