#include "level/repair_terms.hpp"

#include <fmt/format.h>

#include <cstddef>

namespace interleave::level {

std::string with_claim(std::string_view code, Requirement::Kind kind, std::string_view claim) {
    return fmt::format("{}\npossible({}({}));", code,
                       kind == Requirement::Kind::Invariant ? "!" : "", claim);
}

std::vector<ThreadId> threads_named(const lang::Program& program, std::string_view name) {
    std::vector<ThreadId> found;
    for (std::size_t t = 0; t < program.threads.size(); ++t) {
        const std::string_view own = program.threads[t].name;
        if (own == name || own.substr(0, own.find('[')) == name)
            found.push_back(id_at<ThreadId>(t));
    }
    return found;
}

}  // namespace interleave::level
