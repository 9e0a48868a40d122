// From an op code or a type to its file in primitives/.

#include <cstddef>

#include "native/primitives/all.hpp"

namespace interleave::native {

void World::make_object(Object& object, const lang::Variable& variable, Word start) const {
    using Make = void (*)(Object&, const lang::Variable&, Word, WorldOptions);
    static constexpr auto kMakers = lang::table_over<Type, lang::kTypeCount>([]<Type Of>() -> Make {
        if constexpr (is_object(Of)) return make<family_of(Of)>;
        return nullptr;
    });
    kMakers[index_of(variable.type)](object, variable, start, options_);
}

Flow Interpreter::run_on_object(const lang::Op& op, std::size_t cell) {
    using Run = Flow (*)(Interpreter&, const lang::Op&, std::size_t);
    static constexpr auto kRuns =
        lang::table_over<OpCode, lang::kOpCodeCount>([]<OpCode Code>() -> Run {
            if constexpr (uses_object(Code)) return run<Code>;
            return nullptr;
        });
    const Flow flow = kRuns[index_of(op.code)](*this, op, cell);
    // Waiting for a while, unlike a bare try, puts the thread in a queue.
    const bool tried_in_vain =
        has(op.code, lang::Trait::Tries) && !may_wait(op.code) && argument(op.result) == 0;
    had_effect_ = had_effect_ || (flow != Flow::Again && !tried_in_vain && !only_observes(op.code));
    return flow;
}

}  // namespace interleave::native
