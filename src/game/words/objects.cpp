#include "game/words/objects.hpp"

#include "game/words/primitives/all.hpp"

namespace interleave::game {

const TypeWords& words_for(Type type) {
    static constexpr auto kWords = lang::table_over<Type, lang::kTypeCount>([]<Type Of>() {
        if constexpr (is_object(Of)) return TypeWords{about<family_of(Of)>, picture<family_of(Of)>};
        return TypeWords{};
    });
    return kWords[index_of(type)];
}

const OpWords& words_for(OpCode code) {
    static constexpr auto kWords = lang::table_over<OpCode, lang::kOpCodeCount>([]<OpCode Code>() {
        OpWords words;
        if constexpr (uses_object(Code)) {
            words.help = help<Code>;
            if constexpr (may_wait(Code)) words.waiting = waiting<Code>;
            if constexpr (has(Code, lang::Trait::CanMisuse)) words.misuse = misuse<Code>;
        }
        return words;
    });
    return kWords[index_of(code)];
}

}  // namespace interleave::game
