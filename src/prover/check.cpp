#include "prover/check.hpp"

#include "prover/reduced/search.hpp"
#include "prover/state_space.hpp"

namespace interleave::prover {

Report check(const vm::Machine& machine, const Request& request) {
    return request.plain ? StateSpace(machine, request).report(request)
                         : ReducedSearch(machine, request).run();
}

}  // namespace interleave::prover
