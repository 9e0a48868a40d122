#include "vm/layout.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "vm/primitives/transaction.hpp"

namespace interleave::vm {
namespace {

/// Each primitive's header says what its words mean.
std::uint32_t words_per_element(const lang::Variable& variable, std::size_t threads) {
    using lang::Type;
    switch (variable.type) {
        case Type::RecursiveMutex: return 2;
        case Type::RwLock: return static_cast<std::uint32_t>(1 + threads + 1);
        case Type::Queue: return 2 + kQueueCapacity;
        case Type::Channel: {
            const Word most = *std::max_element(variable.initial.begin(), variable.initial.end());
            return 1 + static_cast<std::uint32_t>(std::max(most, 1));
        }
        default: return 1;
    }
}

std::uint32_t transaction_entries(const lang::Program& program, const lang::Routine& code) {
    std::set<VariableId> touched;
    std::size_t cells = 0;
    for (const lang::Op& op : code.ops) {
        const bool logs =
            op.code == lang::OpCode::TransactionLoad || op.code == lang::OpCode::TransactionStore;
        if (logs && touched.insert(op.target.variable).second)
            cells += program.variable(op.target.variable).length();
    }
    return static_cast<std::uint32_t>(std::min<std::size_t>(cells, kTransactionEntries));
}

}  // namespace

Layout::Layout(const lang::Program& program, const Options& options)
    : thread_count_(program.threads.size()) {
    Address next = 0;
    const auto take = [&](std::size_t words) {
        return std::exchange(next, next + static_cast<Address>(words));
    };
    for (const lang::Variable& variable : program.variables) {
        const std::uint32_t stride = words_per_element(variable, thread_count_);
        variables_.push_back({take(stride * variable.length()), stride});
    }
    running_ = take(options.cooperative ? 1 : 0);

    const auto add_thread = [&](const lang::Routine& code, bool is_handler) {
        ThreadLayout& thread = threads_.emplace_back();
        thread.code = &code;
        thread.base = take(index_of(Field::Count));
        thread.frame = take(code.frame_size());
        thread.buffer = take(options.memory == MemoryModel::Sc ? 0 : 1 + 2 * kStoreBufferEntries);
        thread.log_entries = transaction_entries(program, code);
        thread.log =
            take(thread.log_entries == 0 ? 0 : 1 + transaction::kEntryWords * thread.log_entries);
        thread.handler = take(is_handler ? 2 : 0);
        thread.end = next;
    };
    for (const lang::Thread& thread : program.threads)
        add_thread(thread.code, thread.handler.has_value());
    if (program.final_block) add_thread(*program.final_block, false);
}

Cell Layout::cell_at(Address address) const {
    const auto after = std::upper_bound(
        variables_.begin(), variables_.end(), address,
        [](Address wanted, const VariableLayout& variable) { return wanted < variable.base; });
    const VariableLayout& found = *(after - 1);
    return {id_at<VariableId>(static_cast<std::size_t>(after - 1 - variables_.begin())),
            (address - found.base) / found.stride};
}

}  // namespace interleave::vm
