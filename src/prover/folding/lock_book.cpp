#include "prover/folding/lock_book.hpp"

#include <bit>

#include "vm/primitives/rwlock.hpp"

namespace interleave::prover {
namespace {

constexpr LockSet bit(std::size_t number) {
    return LockSet{1} << number;
}

constexpr std::size_t lowest(LockSet locks) {
    return static_cast<std::size_t>(std::countr_zero(locks));
}

}  // namespace

std::optional<std::size_t> LockBook::number_of(vm::Address object) const {
    for (LockSet rest = trusted_; rest != 0; rest &= rest - 1) {
        if (addresses_[lowest(rest)] == object) return lowest(rest);
    }
    return std::nullopt;
}

Holds LockBook::held_among(const vm::View& view, ThreadId thread, Holds among) const {
    LockSet alone = static_cast<LockSet>(view.field(thread, vm::Field::Flags)) >> kPermitShift;
    LockSet reading = 0;
    for (LockSet rest = among.at_all & ~kSemaphoreBits; rest != 0; rest &= rest - 1) {
        const std::size_t number = lowest(rest);
        if (view[addresses_[number]] == vm::tag_of(thread)) alone |= bit(number);
        if ((rwlocks_ & bit(number)) != 0 &&
            view[vm::rwlock::holds_of(addresses_[number], thread)] > 0)
            reading |= bit(number);
    }
    return {alone & among.alone, (alone | reading) & among.at_all};
}

void LockBook::adopt(vm::Address object, lang::Type type) {
    const LockSet spare =
        ~numbered_ & (type == lang::Type::Semaphore ? kSemaphoreBits : ~kSemaphoreBits);
    if (spare == 0) return distrust(object);
    const std::size_t number = lowest(spare);
    addresses_[number] = object;
    numbered_ |= bit(number);
    trusted_ |= bit(number);
    if (type == lang::Type::RwLock) rwlocks_ |= bit(number);
}

void LockBook::distrust(vm::Address object) {
    distrusted_.insert(object);
    if (const std::optional<std::size_t> number = number_of(object)) {
        trusted_ &= ~bit(*number);
        ++locks_lost_;
    }
}

void LockBook::distrust_if(const std::function<bool(vm::Address)>& is_suspect) {
    for (LockSet rest = trusted_; rest != 0; rest &= rest - 1) {
        if (is_suspect(addresses_[lowest(rest)])) distrust(addresses_[lowest(rest)]);
    }
}

void LockBook::distrust_permits_of(const vm::View& view, ThreadId thread) {
    for (LockSet rest = held_among(view, thread, all()).alone & kSemaphoreBits; rest != 0;
         rest &= rest - 1)
        distrust(addresses_[lowest(rest)]);
}

void LockBook::follow_permit(const vm::Machine& machine, vm::State& state, ThreadId thread,
                             vm::Address semaphore) {
    const std::optional<std::size_t> number = number_of(semaphore);
    const vm::View view(machine, state);
    if (!number || view[semaphore] > 1) return distrust(semaphore);
    Word& flags = state[machine.layout().thread(thread).base + index_of(vm::Field::Flags)];
    const Word permit = Word{1} << (kPermitShift + *number);
    if (((flags & permit) != 0) == (view.op(thread).code == lang::OpCode::SemaphoreWait))
        return distrust(semaphore);
    flags ^= permit;
}

void LockBook::let_linger(LockSet locks) {
    if ((locks & passed_ & ~lingering_) != 0) ++passes_lost_;
    lingering_ |= locks;
}

bool LockBook::can_pass(const vm::View& view, ThreadId thread, vm::Address lock) {
    const std::optional<std::size_t> number = number_of(lock);
    if (!number || (lingering_ & bit(*number)) != 0) return false;
    LockSet outer = held_among(view, thread, all()).at_all;
    for (LockSet rest = outer; rest != 0; rest &= rest - 1) outer |= outer_[lowest(rest)];
    if ((outer & bit(*number)) != 0) {
        let_linger(bit(*number));
        return false;
    }
    if ((outer & ~outer_[*number]) != 0) {
        for (std::size_t inner = 0; inner < outer_.size(); ++inner) {
            if (inner == *number || (outer_[inner] & bit(*number)) != 0) outer_[inner] |= outer;
        }
    }
    passed_ |= bit(*number);
    return true;
}

void LockBook::note_stop(const vm::View& view, ThreadId thread) {
    const LockSet brief = trusted_ & ~lingering_;
    if (brief != 0) let_linger(held_among(view, thread, {brief, brief}).at_all);
}

}  // namespace interleave::prover
