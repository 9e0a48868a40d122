#include "vm/objects.hpp"

#include "vm/primitives/all.hpp"

namespace interleave::vm {

constinit const std::array<Meaning, lang::kOpCodeCount> kMeanings =
    lang::table_over<OpCode, lang::kOpCodeCount>([]<OpCode Code>() {
        using lang::Trait;
        Meaning meaning;
        if constexpr (uses_object(Code) && only_observes(Code)) {
            meaning.observe = observe<Code>;
            meaning.run = [](Stepper& step, Address object) {
                step.done(observe<Code>(step, object));
            };
        } else if constexpr (uses_object(Code)) {
            meaning.run = run<Code>;
            if constexpr (has(Code, Trait::Blocks)) meaning.blocked = blocked<Code>;
            if constexpr (has(Code, Trait::WakesOne)) meaning.wakes = wakes<Code>;
            if constexpr (has(Code, Trait::TimesOut)) meaning.time_out = time_out<Code>;
        }
        return meaning;
    });

std::uint32_t words_per_element(const lang::Variable& variable, std::size_t threads) {
    constexpr auto kSizes =
        lang::table_over<Type, lang::kTypeCount>([]<Type Of>() { return &size_in_words<Of>; });
    return kSizes[index_of(variable.type)](variable, threads);
}

}  // namespace interleave::vm
