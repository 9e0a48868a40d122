#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>
#include <utility>

#include "sync/os.hpp"

namespace interleave::game {

/// Asks the UI thread for a frame. Safe to call from any thread.
using Waker = std::function<void()>;

/// Work on a thread of its own, which posts values for the UI thread to pick up. Destroying it
/// stops the work, and waits for it. Where there are no threads, `start` does the work itself.
template <typename T>
class Job {
public:
    using Post = std::function<void(T)>;

    /// `work(stop, post)` may post any number of times; only the latest is kept.
    void start(const Waker& wake, std::function<void(const std::stop_token&, const Post&)> work) {
        cancel();
        box_ = std::make_shared<Box>();
        auto run = [box = box_, wake, work = std::move(work)](const std::stop_token& stop) {
            std::string failure;
            try {
                work(stop, [&](T value) {
                    const std::scoped_lock guard(box->mutex);
                    box->latest.emplace(std::move(value));
                    wake();
                });
            } catch (const std::exception& error) {
                // Out of memory or threads: the game goes on without this result.
                failure = error.what();
            }
            const std::scoped_lock guard(box->mutex);
            box->failure = std::move(failure);
            box->running = false;
            wake();
        };
        if (!sync::os::has_threads()) return run({});
        thread_ = std::jthread(std::move(run));
    }

    /// Asks it to finish early; what it then posts still arrives.
    void stop() { thread_.request_stop(); }
    /// Stops it, and drops what it posted.
    void cancel() {
        thread_ = {};
        box_.reset();
    }

    /// True until it has ended and its last value has been taken.
    [[nodiscard]] bool busy() const {
        if (!box_) return false;
        const std::scoped_lock guard(box_->mutex);
        return box_->running || box_->latest;
    }
    [[nodiscard]] std::optional<T> take() {
        if (!box_) return std::nullopt;
        const std::scoped_lock guard(box_->mutex);
        return std::exchange(box_->latest, std::nullopt);
    }
    /// Empty unless the work threw.
    [[nodiscard]] std::string failure() const {
        if (!box_) return "";
        const std::scoped_lock guard(box_->mutex);
        return box_->failure;
    }

private:
    struct Box {
        std::mutex mutex;
        std::optional<T> latest;
        std::string failure;
        bool running = true;
    };

    std::shared_ptr<Box> box_;
    std::jthread thread_;
};

}  // namespace interleave::game
