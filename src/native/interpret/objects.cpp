// From a place to the object there, and from an op code or a type to its file in primitives/.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "native/primitives/all.hpp"

namespace interleave::native {
namespace {

using vm::Cause;

constexpr bool changes_lifetime(OpCode code) {
    return code == OpCode::Initialise || code == OpCode::Destroy;
}

/// A thread that these have woken may still be inside its op while the waker rightly destroys them.
constexpr bool counts_own_sleepers(Type family) {
    return family == Type::Condition || family == Type::Barrier || family == Type::Channel;
}

Word read(const ObjectHome& home, std::size_t word) {
    return load_contents<__ATOMIC_SEQ_CST>(home.word(word)).value();
}

}  // namespace

void World::make_object(Object& object, const lang::Variable& variable, Word start) const {
    using Make = void (*)(Object&, const lang::Variable&, Word, WorldOptions);
    static constexpr auto kMakers = lang::table_over<Type, lang::kTypeCount>([]<Type Of>() -> Make {
        if constexpr (is_object(Of)) return make<family_of(Of)>;
        return nullptr;
    });
    object.family = family_of(variable.type);
    object.start = start;
    // In a block, the number may be anything that the program wrote there.
    const std::optional<lang::Start>& range = row_of(variable.type).start;
    const Word most = range && range->most != lang::table::kLargestCount ? range->most : INT32_MAX;
    kMakers[index_of(variable.type)](object, variable, std::clamp<Word>(start, 0, most), options_);
}

std::optional<ObjectHome> Interpreter::find_home(const lang::Place& place) {
    const lang::Variable& variable = program_.variable(place.variable);
    Word pointer = lang::advanced(argument(place.index), place.offset, 1);
    if (!variable.is_indirect) {
        const std::optional<Location> at = locate(place, lang::Scalar::Long, true);
        if (!at) return std::nullopt;
        if (!variable.site) {
            Cell& cell =
                world_.cell(place.variable, static_cast<std::size_t>(argument(place.index)));
            return ObjectHome{cell.words.data(), &cell.place};
        }
        pointer = at->name;
    }
    const auto [storage, offset, cause] =
        world_.blocks().reach(pointer, variable.declared->element().size(), true);
    ObjectPlace* found =
        cause == Cause::None ? storage->place_at(offset, world_.allowance()) : nullptr;
    if (found != nullptr)
        return ObjectHome{static_cast<Word*>(storage->at(offset)), found, pointer, storage,
                          storage->location(offset, pointer, lang::Scalar::Long).marks_at};
    fail(cause == Cause::None ? Cause::MemoryFull : cause);
    return std::nullopt;
}

ObjectUse Interpreter::use(const lang::Place& place) {
    const lang::Variable& variable = program_.variable(place.variable);
    if (program_.has_settings || variable.is_indirect) {
        const std::optional<ObjectHome> home = find_home(place);
        return home ? use_at(*home, variable) : ObjectUse{};
    }
    const auto element = static_cast<std::uint64_t>(argument(place.index));
    if (element < variable.length())
        return {&world_.cell(place.variable, static_cast<std::size_t>(element)).object};
    fail(Cause::IndexOutOfRange);
    return {};
}

// The program's bytes say what the object should be. It is made on first use, and again if they
// have been overwritten. They are read after pinning, so that either this thread sees the object
// destroyed or freed, or the thread that does so sees the object.
ObjectUse Interpreter::use_at(const ObjectHome& home, const lang::Variable& variable) {
    const auto failed = [&](Cause cause) {
        fail(cause);
        return ObjectUse{};
    };
    const bool is_lock = lang::is_lock(variable.type);
    while (true) {
        PinnedObject pinned = pin(*home.place);
        if (world_.blocks().find(home.pointer) != home.storage) return failed(Cause::Dangling);
        const Word settings = read(home, 0);
        if (const Cause cause = vm::why_unusable(program_, variable.type, settings);
            cause != Cause::None)
            return failed(cause);
        const Word start = is_lock || !row_of(variable.type).start
                               ? 0
                               : read(home, start_offset(variable.type) / sizeof(Word));
        if (pinned && pinned->family == family_of(variable.type) && pinned->start == start) {
            Object* object = pinned.get();
            return {object, std::move(pinned), settings,
                    is_lock && home.storage != nullptr ? home.words + 1 : nullptr};
        }
        if (pinned) {
            if (vacate(*home.place) != User::Nobody) return failed(Cause::Busy);
            continue;
        }
        Object* made = world_.objects(self_).take(*home.place, world_.allowance());
        if (made == nullptr) return failed(Cause::MemoryFull);
        world_.make_object(*made, variable, start);
        Object* none = nullptr;
        if (!home.place->compare_exchange_strong(none, made)) made->is_retired.store(true);
    }
}

User Interpreter::vacate(ObjectPlace& place) {
    static constexpr auto kUsers =
        lang::table_over<Type, lang::kTypeCount>([]<Type Of>() { return &user_of<family_of(Of)>; });
    const PinnedObject object = pin(place);
    if (!object) return User::Nobody;
    retire(object);
    if (object->waiters.load() > 0) return User::Sleeper;
    return std::max(kUsers[index_of(object->family)](*object),
                    object->relockers.load() > 0 ? User::Holder : User::Nobody);
}

Flow Interpreter::change_lifetime(const lang::Op& op) {
    const std::optional<ObjectHome> home = find_home(op.target);
    if (!home) return Flow::Failed;
    had_effect_ = true;
    const bool destroys = op.code == OpCode::Destroy;
    const Type type = variable(op).type;
    if (const Cause cause = vm::why_unusable(program_, type, read(*home, 0));
        destroys && cause != Cause::None)
        return fail(cause);
    const Word number = destroys ? 0 : argument(op.a);
    if (number < 0 || lang::is_unwritten(number)) return fail(Cause::BadSize);
    for (std::size_t word = 2;
         home->marks_at != 0 && word < variable(op).declared->element().size() / 8; ++word) {
        if (lang::is_unwritten(read(*home, word))) store_contents(home->word(word), {});
    }
    store_contents<__ATOMIC_SEQ_CST>(home->word(1), {start_offset(type) == 0 ? 0 : number});
    store_contents<__ATOMIC_SEQ_CST>(
        home->word(0),
        {destroys ? vm::setting::kDestroyed : vm::setting::initial(program_, type, number)});
    if (vacate(*home->place) != User::Nobody) return fail(Cause::Busy);
    // Made now, it does not hold up the first thread to use it.
    return destroys || use_at(*home, variable(op)) ? done(op) : Flow::Failed;
}

Flow Interpreter::run_on_object(const lang::Op& op) {
    using Run = Flow (*)(Interpreter&, const lang::Op&, const ObjectUse&);
    static constexpr auto kRuns =
        lang::table_over<OpCode, lang::kOpCodeCount>([]<OpCode Code>() -> Run {
            if constexpr (uses_object(Code) && !changes_lifetime(Code)) return run<Code>;
            return nullptr;
        });
    if (changes_lifetime(op.code)) return change_lifetime(op);
    const ObjectUse target = use(op.target);
    if (!target) return Flow::Failed;
    const bool is_counted =
        target.pinned && may_wait(op.code) && !counts_own_sleepers(target.object->family);
    const Counted waiting(is_counted ? &target.object->waiters : nullptr);
    if (is_counted && target.object->is_retired.load()) return fail(Cause::Destroyed);
    awaited_ = target.object;
    const Flow flow = kRuns[index_of(op.code)](*this, op, target);
    awaited_ = nullptr;
    // Waiting for a while, unlike a bare try, puts the thread in a queue.
    const bool tried_in_vain =
        has(op.code, lang::Trait::Tries) && !may_wait(op.code) && argument(op.result) == 0;
    had_effect_ = had_effect_ || (flow != Flow::Again && !tried_in_vain && !only_observes(op.code));
    return flow;
}

}  // namespace interleave::native
