#include "level/repair_terms.hpp"

#include <cstddef>

namespace interleave::level {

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
