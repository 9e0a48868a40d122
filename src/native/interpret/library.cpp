// Calls, blocks, threads that come and go, and the rest of the C library.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "native/interpret/interpreter.hpp"
#include "vm/facilities/threads.hpp"
#include "vm/library/chance.hpp"
#include "vm/library/serve.hpp"
#include "vm/memory/reach.hpp"

namespace interleave::native {
namespace {

using lang::Op;
using lang::OpCode;
using vm::Cause;

constexpr std::uint64_t kLongestPauseNanoseconds = 16'000;

/// Each thread keeps its own partial values.
Word for_another_thread(Word value) {
    return lang::is_unwritten(value) ? lang::spoilt_by(value) : value;
}

class RealMemory final : public vm::ServedMemory {
public:
    RealMemory(Interpreter& self, World& world) : self_(self), world_(world) {}

    Cause read(Word pointer, lang::Scalar scalar, Word& value) override {
        const auto [storage, offset, cause] =
            world_.blocks().reach(pointer, size_of(scalar), false);
        if (cause != Cause::None) return cause;
        const Location at = storage->location(offset, pointer, scalar);
        value = self_.identity->buffer.seen_at(at, load_contents(at)).value();
        return Cause::None;
    }
    Cause write(Word pointer, char byte) override {
        const auto [storage, offset, cause] = world_.blocks().reach(pointer, 1, true);
        if (cause == Cause::None)
            store_contents(storage->location(offset, pointer, lang::Scalar::Char), {byte});
        self_.note_effect();
        return cause;
    }
    Cause measure(Word pointer, Word& bytes) override {
        const Storage* storage = world_.blocks().find(pointer);
        bytes = storage != nullptr ? storage->size() : 0;
        return vm::check_free(world_.machine().program(), pointer, storage != nullptr);
    }

private:
    Interpreter& self_;
    World& world_;
};

}  // namespace

Flow Interpreter::run_library(const Op& op) {
    const Word a = argument(op.a);
    switch (op.code) {
        case OpCode::Call: {
            const Cause cause = calls_.push(code_, pc_, frame_.data());
            if (cause != Cause::None) return fail(cause);
            pc_ = op.alternative;
            return Flow::Next;
        }
        case OpCode::Return: return done(calls_.pop(code_, frame_.data()), a);
        case OpCode::Allocate:
        case OpCode::Malloc: return allocate(op);
        case OpCode::Release:
        case OpCode::Free: return free(op);
        case OpCode::OwnBlock: {
            const auto site = id_at<lang::SiteId>(op.extent);
            const lang::BlockId id = lang::block_at(site, identity->persona_);
            const bool exists =
                world_.blocks().find(lang::pointer_to(id)) != nullptr ||
                world_.blocks().make_named(self_, id, program_.site(site).type->size(), 0);
            return exists ? done(op, lang::pointer_to(id)) : fail(Cause::MemoryFull);
        }
        case OpCode::Expose: return done(op, vm::exposed(a, op.scalar));
        case OpCode::Self: {
            const ThreadId own = identity->persona_;
            const Word serial = world_.threads().serial_of(own);
            return done(op, op.is(lang::Variant::AsNumber)
                                ? vm::threads::number_of(own, serial)
                                : vm::threads::id_of(program_, own, serial));
        }
        case OpCode::Pick:
            if (a == 0) return fail(Cause::DivisionByZero);
            had_effect_ = true;
            return done(op, role_ >= Role::Scripted
                                ? vm::chance::value_of(a, direction.pick)
                                : static_cast<Word>(random_below(vm::chance::range_of(a))));
        case OpCode::Service: return run_service(op);
        case OpCode::Refuse: return fail(Cause::Unsupported);
        case OpCode::Undefined: return fail(Cause::Undefined);
        case OpCode::BadCall: return fail(Cause::BadCall);
        default:
            if (!has(op.code, lang::Trait::ManagesThreads)) return done(op);
            had_effect_ = true;
            return run_on_threads(op);
    }
}

Flow Interpreter::run_on_threads(const Op& op) {
    const Word a = argument(op.a);
    const auto give = [&](ThreadTable::Answer answer) {
        return answer.cause == Cause::None ? done(op, answer.value) : fail(answer.cause);
    };
    switch (op.code) {
        case OpCode::ReserveThread: return give(world_.threads().reserve(a, direction.thread));
        case OpCode::Spawn: {
            if (!launch) return fail(Cause::Unsupported);
            std::vector<Word> arguments;
            arguments.reserve(op.arguments.size());
            for (const lang::Operand& each : op.arguments)
                arguments.push_back(for_another_thread(argument(each)));
            const ThreadId made = *vm::threads::slot_of(program_, a);
            if (op.is(lang::Variant::StandsIn) && arguments.front() == 0)
                world_.threads().lend(made, persona_, std::exchange(holds_, {}));
            launch(made, arguments);
            return done(op);
        }
        case OpCode::Join: {
            const std::optional<ThreadTable::Answer> answer =
                world_.threads().join(a, limit_, holds_);
            return answer ? give(*answer) : Flow::Stopped;
        }
        case OpCode::Detach: return give({0, world_.threads().detach(a)});
        case OpCode::Finish:
            for (const lang::BlockId id : world_.blocks().owned_by(self_)) {
                if (end_block(id) == Cause::Busy) return fail(Cause::Busy);
            }
            result_ = for_another_thread(a);
            return done(op);
        default:
            world_.console().exit_with(a);
            pc_ = code_.end();
            return Flow::Exited;
    }
}

Flow Interpreter::allocate(const Op& op) {
    const Word wanted = argument(op.a);
    if (wanted < 0) return fail(Cause::BadSize);
    if (std::cmp_greater(wanted, lang::limits::kBlockBytes)) return fail(Cause::MemoryFull);
    const auto bytes = static_cast<std::uint32_t>(wanted);
    had_effect_ = had_effect_ || op.code == OpCode::Malloc;
    std::optional<lang::BlockId> id;
    if (direction.blocks.empty()) {
        // The set-up code then has the model's pointers, unless it keeps stale ones.
        id = world_.blocks().make(
            self_, id_at<lang::SiteId>(op.extent), bytes, op.b.value,
            role_ >= Role::Scripted ? Blocks::Numbering::Lowest : Blocks::Numbering::InTurn);
    } else {
        if (world_.blocks().make_named(self_, direction.blocks.front(), bytes, op.b.value))
            id = direction.blocks.front();
        direction.blocks.erase(direction.blocks.begin());
    }
    return id ? done(op, lang::pointer_to(*id)) : fail(Cause::MemoryFull);
}

Flow Interpreter::free(const Op& op) {
    const Word pointer = argument(op.a);
    const bool is_heap = op.code == OpCode::Free;
    if (pointer == 0 || (!is_heap && !lang::is_pointer(pointer))) return done(op);
    had_effect_ = had_effect_ || is_heap;
    Cause cause = is_heap ? vm::check_free(program_, pointer, true) : Cause::None;
    if (cause == Cause::None) cause = end_block(lang::block_of(pointer));
    return cause == Cause::None || (!is_heap && cause == Cause::DoubleFree) ? done(op)
                                                                            : fail(cause);
}

Cause Interpreter::end_block(lang::BlockId id) {
    Storage* storage = world_.blocks().remove(id);
    if (storage == nullptr) return Cause::DoubleFree;
    bool is_busy = false;
    for (ObjectPlace& place : storage->places()) is_busy |= vacate(place) == User::Sleeper;
    world_.blocks().recycle(self_, *storage);
    return is_busy ? Cause::Busy : Cause::None;
}

Flow Interpreter::run_service(const Op& op) {
    RealMemory memory(*this, world_);
    const vm::Served served = vm::serve(op, frame_.data(), memory);
    if (served.cause != Cause::None) return fail(served.cause);
    if (world_.machine().options().keeps_output && !served.is_standard_error &&
        !served.printed.empty()) {
        had_effect_ = true;
        if (!world_.console().print(served.printed)) return fail(Cause::OutputTooLong);
    }
    return done(op, served.result);
}

void Interpreter::pause() {
    // Mostly short, and now and then long enough for a sleeping thread to get going.
    const std::uint64_t until =
        sync::os::ticks() + random_ticks(kLongestPauseNanoseconds >> random_below(5));
    do {
        sync::os::yield();
    } while (sync::os::ticks() < until);
}

}  // namespace interleave::native
