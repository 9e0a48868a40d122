#include "vm/models/buffer_size.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

namespace interleave::vm {
namespace {

bool is_buffered(const lang::Op& op) {
    return op.code == lang::OpCode::Store && !op.glued && !op.drains;
}

/// The most stores on any way through the code without a drain; empty if a loop allows any number.
std::optional<std::uint32_t> most_stores_between_drains(const lang::Routine& code) {
    const auto stores =
        static_cast<std::uint32_t>(std::count_if(code.ops.begin(), code.ops.end(), is_buffered));
    std::vector<std::uint32_t> waiting(code.ops.size());
    // Taken in order, the ops need a second visit only for a loop.
    std::set<lang::Pc> pending;
    for (lang::Pc pc = 0; pc < code.ops.size(); ++pc) pending.insert(pending.end(), pc);
    std::uint32_t most = 0;
    while (!pending.empty()) {
        const lang::Pc pc = pending.extract(pending.begin()).value();
        const lang::Op& op = code.ops[pc];
        const std::uint32_t after = std::min(
            kLargestStoreBuffer, (op.drains ? 0 : waiting[pc]) + (is_buffered(op) ? 1 : 0));
        if (after > stores || (op.code == lang::OpCode::Call && stores > 0)) return std::nullopt;
        most = std::max(most, after);
        for (const lang::Pc next : {op.next, op.alternative}) {
            if (waiting[next] >= after) continue;
            waiting[next] = after;
            pending.insert(next);
        }
    }
    return most;
}

}  // namespace

std::uint32_t buffer_size(const lang::Program& program, ThreadId thread) {
    const auto size_for = [](const lang::Routine& code) {
        const auto stores = static_cast<std::uint32_t>(
            std::count_if(code.ops.begin(), code.ops.end(), is_buffered));
        return most_stores_between_drains(code).value_or(std::max(stores, kLoopingStoreBuffer));
    };
    std::uint32_t size = size_for(program.thread(thread).code);
    // A handler stores into the buffer of the thread under it.
    for (const lang::Thread& other : program.threads) {
        if (other.handler)
            size += static_cast<std::uint32_t>(other.handler->times) * size_for(other.code);
    }
    return std::min(size, kLargestStoreBuffer);
}

}  // namespace interleave::vm
