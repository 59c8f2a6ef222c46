#include "machines/soup/crew.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <sched.h>
#include <utility>

namespace minuend::soup {
namespace {

/// An epoch takes about a millisecond, which is too short to fall asleep and be woken in between.
void await_change(const std::atomic<unsigned>& value, unsigned old) {
    const auto bedtime = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
    while (value == old && std::chrono::steady_clock::now() < bedtime) {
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
    return std::clamp(cores, 1U, Crew::max_threads);
}

Crew::Crew(unsigned threads, Dialect dialect, const std::string& kernel_name)
    : members_(threads), on_duty_(threads) {
    members_.front().kernel = make_kernel(dialect, kernel_name);
    for (Member& member : std::span(members_).subspan(1)) {
        member.kernel = members_.front().kernel->make_colleague();
    }
    threads_.reserve(threads);
    try {
        for (unsigned i = 1; i < threads; ++i) {
            threads_.emplace_back([this, i] { serve(members_[i]); });
        }
    } catch (const std::system_error& error) {
        dismiss();
        throw Error("cannot start " + std::to_string(threads) + " threads: " + error.what());
    }
}

Crew::~Crew() {
    dismiss();
}

void Crew::Member::post() {
    ++jobs_posted;
    jobs_posted.notify_one();
}

void Crew::make_room(unsigned others) {
    const unsigned seats = std::max(cores_, size());
    on_duty_ = std::clamp(seats - std::min(seats, others), 1U, size());
}

void Crew::dismiss() {
    work_ = nullptr;
    std::ranges::for_each(members_, &Member::post);
    for (std::thread& thread : threads_) {
        thread.join();
    }
}

void Crew::share(std::size_t count, std::size_t chunk, const Work& work) {
    work_ = &work;
    count_ = count;
    chunk_ = chunk;
    next_ = 0;
    if (count > chunk) {
        still_busy_ = on_duty_ - 1;
        std::ranges::for_each(std::span(members_).subspan(1, on_duty_ - 1), &Member::post);
    }
    take_chunks(members_.front());
    for (unsigned busy = still_busy_; busy != 0; busy = still_busy_) {
        await_change(still_busy_, busy);
    }
    members_.front().kernel->tidy();
    for (Member& member : members_) {
        if (member.failure) {
            std::rethrow_exception(std::exchange(member.failure, nullptr));
        }
    }
}

void Crew::serve(Member& member) {
    for (unsigned jobs_done = 0;; ++jobs_done) {
        await_change(member.jobs_posted, jobs_done);
        if (work_ == nullptr) {
            return;
        }
        take_chunks(member);
        if (--still_busy_ == 0) {
            still_busy_.notify_one();
        }
    }
}

void Crew::take_chunks(Member& member) {
    try {
        for (std::size_t first = 0; (first = next_.fetch_add(chunk_)) < count_;) {
            (*work_)(*member.kernel, first, std::min(first + chunk_, count_));
        }
        member.kernel->finish();
    } catch (...) {
        member.failure = std::current_exception();
    }
}

} // namespace minuend::soup
