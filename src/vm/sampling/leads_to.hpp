#pragma once

#include <cstddef>
#include <vector>

#include "lang/program/program.hpp"

namespace interleave::vm {

/// By pc: whether some way on from there comes to such an op, short of returning from a Call.
template <typename IsSought>
[[nodiscard]] std::vector<bool> leads_to(const lang::Routine& code, const IsSought& is_sought) {
    std::vector<bool> leads(code.ops.size());
    for (bool changed = true; changed;) {
        changed = false;
        for (std::size_t pc = leads.size(); pc-- > 0;) {
            const lang::Op& op = code.ops[pc];
            const bool now = is_sought(op) || leads[op.next] || leads[op.alternative];
            changed = changed || now != leads[pc];
            leads[pc] = now;
        }
    }
    return leads;
}

}  // namespace interleave::vm
