#include "vm/layout.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "vm/facilities/transaction.hpp"
#include "vm/models/memory_model.hpp"
#include "vm/objects.hpp"

namespace interleave::vm {
namespace {

std::uint32_t transaction_entries(const lang::Program& program, const lang::Routine& code) {
    std::set<VariableId> touched;
    std::size_t cells = 0;
    for (const lang::Op& op : code.ops) {
        const bool logs =
            op.code == lang::OpCode::TransactionLoad || op.code == lang::OpCode::TransactionStore;
        if (logs && touched.insert(op.target.variable).second)
            cells += program.variable(op.target.variable).is_indirect
                         ? kTransactionEntries
                         : program.variable(op.target.variable).length();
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
    residents_.resize(program.sites.size());
    for (const lang::Variable& variable : program.variables) {
        const std::uint32_t settings =
            is_object(variable.type) && (program.has_settings || variable.site) ? 1 : 0;
        if (variable.site && variable.length() > 0) {
            residents_[index_of(*variable.site)] = id_at<VariableId>(variables_.size());
            const std::uint32_t bytes = variable.declared->element().size();
            variables_.push_back(
                {address_in(lang::block_at(*variable.site), 0, std::min(bytes, 8U)) + settings,
                 bytes, next});
            continue;
        }
        std::uint32_t stride =
            variable.length() == 0
                ? 1
                : words_per_element(variable, thread_count_ + (program.set_up ? 1 : 0));
        // Its settings may make any lock a recursive one.
        if (settings != 0) stride = 1 + std::max(stride, is_lock(variable.type) ? 2U : 1U);
        const Address first = take(stride * variable.length());
        variables_.push_back({first + settings, stride, first});
    }
    running_ = take(options.cooperative ? 1 : 0);
    exit_code_ = take(program.uses(lang::OpCode::Exit) ? 1 : 0);
    if (program.uses(lang::OpCode::Spawn) &&
        std::ranges::any_of(program.threads.front().code.ops, &lang::Op::winds_down))
        any_ended_ = take(1);
    if (program.uses(lang::OpCode::Finish) || program.uses(lang::OpCode::Join) ||
        program.uses(lang::OpCode::Detach) || program.uses(lang::OpCode::Spawn))
        lives_ = thread_count_;

    const auto add_thread = [&](const lang::Routine& code, bool is_handler) {
        ThreadLayout& thread = threads_.emplace_back();
        thread.code = &code;
        thread.base = take(index_of(Field::Count));
        thread.frame = take(code.frame_size());
        thread.model_words =
            rules_of(options.memory).state_words(program, id_at<ThreadId>(threads_.size() - 1));
        thread.model = take(thread.model_words);
        thread.log_entries = transaction_entries(program, code);
        thread.log =
            take(thread.log_entries == 0 ? 0 : 1 + transaction::kEntryWords * thread.log_entries);
        thread.handler = take(is_handler ? 2 : 0);
        thread.life = take(has_lives() ? index_of(Life::Count) : 0);
        thread.end = next;
    };
    for (const lang::Thread& thread : program.threads)
        add_thread(thread.code, thread.handler.has_value());
    if (program.final_block) add_thread(*program.final_block, false);
    if (program.set_up) add_thread(*program.set_up, false);
}

std::optional<Cell> Layout::find_cell(Address address) const {
    if (is_located(address)) {
        const std::size_t site = index_of(lang::site_of(block_under(address)));
        if (site >= residents_.size() || !residents_[site]) return std::nullopt;
        return Cell{*residents_[site],
                    offset_in_block(address) / variable(*residents_[site]).stride};
    }
    if (address >= running_) return std::nullopt;
    const auto after = std::upper_bound(
        variables_.begin(), variables_.end(), address,
        [](Address wanted, const VariableLayout& variable) { return wanted < variable.first; });
    const VariableLayout& found = *(after - 1);
    return Cell{id_at<VariableId>(static_cast<std::size_t>(after - 1 - variables_.begin())),
                static_cast<std::uint32_t>((address - found.first) / found.stride)};
}

}  // namespace interleave::vm
