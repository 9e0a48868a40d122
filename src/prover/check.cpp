#include "prover/check.hpp"

#include "prover/state_space.hpp"

namespace interleave::prover {

Report check(const vm::Machine& machine, const Request& request) {
    return StateSpace(machine, request).report(request);
}

}  // namespace interleave::prover
