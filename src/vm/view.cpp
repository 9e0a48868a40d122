#include "vm/view.hpp"

#include <algorithm>

namespace interleave::vm {

std::vector<const lang::Local*> View::locals(ThreadId thread) const {
    std::vector<const lang::Local*> found;
    for (lang::LocalId id = op(thread).innermost_local; id != lang::kNoLocal;
         id = found.back()->outer) {
        found.push_back(&code(thread).locals[index_of(id)]);
    }
    std::reverse(found.begin(), found.end());
    return found;
}

std::vector<ThreadId> View::queue(QueueKey key) const {
    std::vector<ThreadId> threads;
    for (const ThreadId thread : sleepers(key)) threads.push_back(thread);
    std::stable_sort(threads.begin(), threads.end(), [&](ThreadId a, ThreadId b) {
        return field(a, Field::Rank) < field(b, Field::Rank);
    });
    return threads;
}

ThreadSet View::foremost(ThreadSet threads) const {
    ThreadSet best;
    Word lowest = INT32_MAX;
    for (const ThreadId thread : threads) {
        const Word rank = field(thread, Field::Rank);
        if (rank < lowest) best = {};
        lowest = std::min(lowest, rank);
        if (rank == lowest) best.add(thread);
    }
    return best;
}

}  // namespace interleave::vm
