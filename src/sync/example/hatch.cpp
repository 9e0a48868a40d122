// A serving hatch with room for one dish, as a Hoare monitor.

#include <cstdio>
#include <mutex>
#include <optional>
#include <sync/sync.hpp>
#include <thread>

using interleave::sync::Condition;
using interleave::sync::HoareMonitor;

class Hatch {
public:
    void put(int dish) {
        const std::scoped_lock inside(monitor_);
        if (dish_) monitor_.wait(emptied_);  // Under Hoare's rules, `if` is enough.
        dish_ = dish;
        monitor_.signal(filled_);
    }

    int take() {
        const std::scoped_lock inside(monitor_);
        if (!dish_) monitor_.wait(filled_);
        const int dish = *dish_;
        dish_.reset();
        monitor_.signal(emptied_);
        return dish;
    }

private:
    HoareMonitor monitor_;
    Condition filled_;
    Condition emptied_;
    std::optional<int> dish_;
};

int main() {
    Hatch hatch;
    const std::jthread chef([&] {
        for (int dish = 1; dish <= 100; ++dish) hatch.put(dish);
    });
    int total = 0;
    for (int i = 0; i < 100; ++i) total += hatch.take();
    std::printf("%d\n", total);
}
