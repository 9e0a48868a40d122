#include "game/picture/calls.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>

#include "vm/memory/call_stack.hpp"

namespace interleave::game {
namespace {

constexpr std::ptrdiff_t kKeptAtEachEnd = 3;

/// The calls around `op` within its frame, outermost first. `entry` is where the frame was called.
void add_frame(const lang::Routine& code, const lang::Op& op, lang::Span entry,
               std::vector<OpenCall>& calls) {
    std::vector<OpenCall> inner;
    for (lang::CallId id = code.statement_of(op).call; id != lang::kNoCall;
         id = code.calls[index_of(id)].caller) {
        const lang::Call& call = code.calls[index_of(id)];
        inner.push_back({call.name, call.is_shared ? entry : call.site});
    }
    for (auto call = inner.rbegin(); call != inner.rend(); ++call) {
        if (call->name == calls.back().name) {
            calls.back().times += call->site == lang::Span{} || call->site == code.span ? 0 : 1;
        } else {
            calls.push_back(*call);
        }
    }
}

}  // namespace

std::vector<OpenCall> open_calls(const vm::View& view, ThreadId thread, const lang::Op& op) {
    const std::string& name = view.machine().name_of(thread);
    std::vector<OpenCall> calls{{name.substr(0, name.find('[')), {}}};
    lang::Span entry;
    for (const vm::call_stack::Suspended& caller : vm::call_stack::callers(view, thread)) {
        add_frame(view.code(thread), *caller.call, entry, calls);
        entry = caller.call->span;
    }
    add_frame(view.code(thread), op, entry, calls);
    if (std::ssize(calls) > 2 * kKeptAtEachEnd + 1) {
        const auto first = calls.begin() + kKeptAtEachEnd;
        *first = {"\u2026", {}, static_cast<int>(std::ssize(calls) - 2 * kKeptAtEachEnd)};
        calls.erase(first + 1, calls.end() - kKeptAtEachEnd);
    }
    return calls;
}

lang::Span function_around(const lang::Routine& code, const lang::Op& op) {
    const lang::Statement& statement = code.statement_of(op);
    for (lang::CallId id = statement.call; id != lang::kNoCall;
         id = code.calls[index_of(id)].caller) {
        const lang::Span function = code.calls[index_of(id)].function;
        if (function.contains(statement.span.begin)) return function;
    }
    return code.span.contains(statement.span.begin) ? code.span : statement.span;
}

std::vector<lang::Span> functions_of(const lang::Routine& code) {
    std::vector<lang::Span> functions{code.span};
    for (const lang::Op& op : code.ops) {
        if (op.in_library || op.code == lang::OpCode::End) continue;
        const lang::Statement& statement = code.statement_of(op);
        if (statement.call == lang::kNoCall) continue;
        const lang::Span function = code.calls[index_of(statement.call)].function;
        if (function.contains(statement.span.begin) &&
            std::ranges::find(functions, function) == functions.end())
            functions.push_back(function);
    }
    return functions;
}

}  // namespace interleave::game
