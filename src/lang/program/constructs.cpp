#include "lang/program/constructs.hpp"

#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
std::string_view construct_of(const Op& op) {
    // An `assert` that changes something is an atomic block by another name.
    if (op.glued && !only_observes(op.code)) return "atomic";
    switch (op.code) {
        case OpCode::AtomicBegin: return "atomic";
        case OpCode::TransactionBegin: return "transaction";
        case OpCode::TestAndSet: return "test_and_set";
        case OpCode::Exchange: return "exchange";
        case OpCode::FetchAdd: return "fetch_add";
        case OpCode::CompareAndSwap: return "compare_and_swap";
        case OpCode::Fence: return "fence";
        case OpCode::DisableInterrupts: return "interrupts";
        case OpCode::Sleep: return "sleep";
        case OpCode::Yield: return "yield";
        default: return {};
    }
}

const std::vector<std::string_view>& construct_names() {
    static const std::vector<std::string_view> all = [] {
        std::vector<std::string_view> names;
        for (const Primitive& row : table::kPrimitives) {
            if (is_object(row.type)) names.push_back(name_of(row.type));
        }
        names.insert(names.end(), {"hoare", "hansen", "fifo", "inheriting", "volatile", "atomic",
                                   "transaction", "test_and_set", "exchange", "fetch_add",
                                   "compare_and_swap", "fence", "interrupts", "sleep", "yield"});
        return names;
    }();
    return all;
}

std::map<std::string_view, Span> constructs_in(const Program& program) {
    std::map<std::string_view, Span> found;
    for (const Variable& variable : program.variables) {
        if (is_object(variable.type)) found.emplace(name_of(variable.type), variable.span);
        if (variable.discipline == Discipline::Hoare) found.emplace("hoare", variable.span);
        if (variable.discipline == Discipline::Hansen) found.emplace("hansen", variable.span);
        if (variable.qualifiers.fifo) found.emplace("fifo", variable.span);
        if (variable.qualifiers.inheriting) found.emplace("inheriting", variable.span);
        if (variable.qualifiers.is_volatile) found.emplace("volatile", variable.span);
    }
    for (const Thread& thread : program.threads) {
        for (const Op& op : thread.code.ops) {
            if (const std::string_view name = construct_of(op); !name.empty())
                found.emplace(name, op.span);
        }
    }
    return found;
}

}  // namespace interleave::lang
