#include "level/repair_terms.hpp"

#include <fmt/format.h>

#include <cstddef>

#include "level/scene/formula.hpp"

namespace interleave::level {

std::string with_claim(std::string_view code, lang::Dialect dialect, std::string_view claim) {
    if (dialect == lang::Dialect::Level) return fmt::format("{}\npossible({});", code, claim);
    return fmt::format(
        "#define main main_of_level_\n{}\n#undef main\nint main(void) {{ return !!({}); }}", code,
        claim);
}

const lang::Routine& claim_in(const lang::Program& program) {
    return program.possibles.empty() ? program.threads.front().code : program.possibles.back();
}

bool works_in(const lang::Routine& code, const lang::Op& op, std::string_view function) {
    using enum lang::OpCode;
    if (!reads_memory(op.code) && !writes_memory(op.code) && op.code != Service &&
        op.code != Yield && op.code != Work)
        return false;
    for (lang::CallId call = code.statement_of(op).call; call != lang::kNoCall;
         call = code.calls[index_of(call)].caller) {
        if (code.calls[index_of(call)].name == function) return true;
    }
    return false;
}

std::vector<ThreadId> threads_named(const lang::Program& program, std::string_view name) {
    std::vector<ThreadId> found;
    for (std::size_t t = 0; t < program.threads.size(); ++t) {
        const std::string_view own = program.threads[t].name;
        // A created thread has an index only if there is room for another.
        const bool is_first = program.threads[t].start != 0 && name == fmt::format("{}[0]", own);
        if (own == name || family_name(own) == name || is_first)
            found.push_back(id_at<ThreadId>(t));
    }
    return found;
}

}  // namespace interleave::level
