#include "prover/folding/sharing.hpp"

#include <algorithm>

#include <utility>

#include "prover/folding/twins.hpp"

namespace interleave::prover {
namespace {

using lang::OpCode;

constexpr std::uint8_t kWholeWord = 0xFF;

/// Stands for the block's being there.
vm::Address existence_of(lang::BlockId block) {
    return vm::address_in(block, 0, 1) | 1U << 21U;
}

bool uses_conflict(Use a, Use b) {
    if (a <= Use::Probe || b <= Use::Probe) return a != Use::Read || b != Use::Read;
    return a == b && a != Use::Release;
}

}  // namespace

Sharing::Sharing(const vm::Machine& machine)
    : machine_(machine),
      first_twins_(first_twins(machine)),
      fixed_(machine.layout().shared_size()) {
    for (const ThreadId thread : machine.threads()) {
        if (first_twins_[index_of(thread)] != index_of(thread))
            twins_.add(id_at<ThreadId>(first_twins_[index_of(thread)]));
    }
    if (machine.program().threads.front().start == 0) parent_ = ThreadId{};
}

vm::ThreadSet Sharing::absent_for(const vm::View& view, ThreadId thread) const {
    vm::ThreadSet absent;
    if (thread != parent_ || !machine_.program().creates_threads()) return absent;
    for (const ThreadId other : machine_.threads()) {
        if ((view.field(other, vm::Field::Flags) & (vm::flag::kVacant | vm::flag::kReserved)) != 0)
            absent.add(other);
    }
    return absent;
}

bool Sharing::conflict(const Access& a, const Access& b) const {
    return (a.thread != b.thread || twins_.contains(a.thread)) && (a.bytes & b.bytes) != 0 &&
           uses_conflict(a.use, b.use) && !a.locks.excludes(b.locks) &&
           !a.absent.contains(b.thread) && !b.absent.contains(a.thread);
}

vm::Address Sharing::key_of(vm::Address address) const {
    if (!vm::is_located(address)) return address;
    const lang::BlockId block = vm::block_under(address);
    return vm::address_in(
        renamed_sites_[index_of(site_of(block))] ? lang::block_at(site_of(block)) : block,
        8 * vm::word_in_block(address), 1);
}

Sharing::Location& Sharing::location(vm::Address key) {
    if (locks_lost_ != locks_.locks_lost()) forget();
    return vm::is_located(key) ? located_[key] : fixed_[key];
}

bool Sharing::record(const vm::View& view, ThreadId thread, vm::Address key, std::uint8_t bytes,
                     Use use, Cover cover) {
    Location& place = location(key);
    const auto eldest = id_at<ThreadId>(first_twins_[index_of(thread)]);
    const auto found = std::ranges::find_if(place.accesses, [&](const Access& each) {
        return each.thread == eldest && each.use == use && each.bytes == bytes;
    });
    const bool is_new = found == place.accesses.end();
    Access& own = is_new ? place.accesses.emplace_back(
                               Access{locks_.all(), machine_.threads(), eldest, use, bytes})
                         : *found;
    const Holds locks =
        cover == Cover::Locked ? locks_.held_among(view, thread, own.locks) : Holds{};
    const vm::ThreadSet absent =
        own.absent.empty() ? own.absent : own.absent & absent_for(view, thread);
    if (!is_new && locks == own.locks && absent == own.absent) return !own.is_disputed;
    own.locks = locks;
    own.absent = absent;
    for (Access& other : place.accesses) {
        if (!conflict(own, other)) continue;
        const bool disturbs =
            std::min(own.use, other.use) <= Use::Probe && std::max(own.use, other.use) > Use::Probe;
        if ((disturbs && !std::exchange(place.is_disturbed, true)) ||
            (!own.is_disputed && !is_new) || (!other.is_disputed && &other != &own))
            ++revision_;
        own.is_disputed = other.is_disputed = true;
    }
    return !own.is_disputed;
}

bool Sharing::note_cell(const vm::View& view, ThreadId thread, vm::Address cell, Use use) {
    if (!vm::is_located(cell))
        return is_alone(view, thread) || record(view, thread, cell, kWholeWord, use, Cover::Locked);
    if (view.is_unseen(cell) || is_alone(view, thread)) return true;
    if (use == Use::Write) {
        locks_.distrust_if([&](vm::Address lock) {
            return vm::block_under(lock) == vm::block_under(cell) &&
                   vm::word_in_block(cell) == vm::word_in_block(lock);
        });
    }
    const auto bytes =
        static_cast<std::uint8_t>(((1U << vm::size_at(cell)) - 1) << vm::offset_in_block(cell) % 8);
    const bool is_there = note_block(view, thread, static_cast<Word>(cell), Use::Read);
    return record(view, thread, key_of(cell), bytes, use, Cover::Locked) && is_there;
}

bool Sharing::note_object(const vm::View& view, ThreadId thread, const lang::Place& place,
                          vm::Address object, Use use, bool runs_out) {
    const lang::Variable& variable = view.variable(place);
    if (vm::is_located(object) && view.is_unseen(object)) return true;
    if (use != Use::Write) consider_as_lock(view, thread, object, variable.type);
    if (is_alone(view, thread)) return true;
    if (use == Use::Write) locks_.distrust(object);
    const Cover cover = runs_out ? Cover::Bare : Cover::Locked;
    if (!vm::is_located(object))
        return record(view, thread, object, kWholeWord, use, cover) && !fixed_[object].is_disturbed;
    bool is_undisputed = note_block(view, thread, static_cast<Word>(object), Use::Read);
    // From its word of settings on, so that overwriting any of it is a dispute.
    for (std::uint32_t word = 0; word < variable.declared->element().size() / 8; ++word)
        is_undisputed = record(view, thread, key_of(object - 1 + word), kWholeWord, use, cover) &&
                        is_undisputed;
    return is_undisputed && !is_disturbed(view, thread, object);
}

bool Sharing::is_disturbed(const vm::View& view, ThreadId thread, vm::Address object) {
    if (!vm::is_located(object)) return location(object).is_disturbed;
    return !note_block(view, thread, static_cast<Word>(object), Use::Read) ||
           location(key_of(object)).is_disturbed || location(key_of(object - 1)).is_disturbed;
}

bool Sharing::note_block(const vm::View& view, ThreadId thread, Word pointer, Use use) {
    const lang::BlockId block = lang::block_of(pointer);
    const lang::Site* site =
        lang::is_pointer(pointer) ? machine_.program().find_site(block) : nullptr;
    // Any `malloc` may bring it back.
    if (site != nullptr && site->kind == lang::Site::Kind::Heap && machine_.program().reuses_blocks)
        return is_alone(view, thread);
    if (site == nullptr || site->kind == lang::Site::Kind::Global ||
        view.is_unseen(vm::address_in(block, 0, 1)) || is_alone(view, thread))
        return true;
    if (use == Use::Write)
        locks_.distrust_if([&](vm::Address lock) { return vm::block_under(lock) == block; });
    return record(view, thread, existence_of(vm::block_under(key_of(vm::address_in(block, 0, 1)))),
                  kWholeWord, use, Cover::Locked);
}

bool Sharing::note_thread_op(const vm::View& view, ThreadId thread) {
    const OpCode code = view.op(thread).code;
    if (code == OpCode::Exit) {
        if (!is_alone(view, thread) && !std::exchange(exits_early_, true)) ++revision_;
        return false;
    }
    if (code == OpCode::Finish) {
        bool is_undisputed = parent_.has_value();
        for (std::size_t row = 0; row < vm::BlockTable(view.state()).size(); ++row) {
            const lang::BlockId block = vm::BlockTable(view.state())[row].id;
            const lang::Site* site = machine_.program().find_site(block);
            if (site != nullptr && site->kind != lang::Site::Kind::Heap &&
                maker_of(block) == thread)
                is_undisputed =
                    note_block(view, thread, lang::pointer_to(block), Use::Write) && is_undisputed;
        }
        return is_undisputed;
    }
    if (parent_ && (thread != parent_ || code == OpCode::Detach)) {
        parent_.reset();
        forget();
    }
    // While it was alone, it may have set them to anything.
    if (code == OpCode::Spawn) locks_.distrust_permits_of(view, thread);
    return parent_.has_value();
}

void Sharing::note_malloc(const vm::View& view, ThreadId thread) {
    const std::uint32_t site = view.op(thread).extent;
    if (renamed_sites_[site]) return;
    for (const ThreadId other :
         machine_.threads() - absent_for(view, thread) - vm::ThreadSet::of(thread)) {
        if (thread == parent_ && view.pc(other) == view.code(other).entry) continue;
        renamed_sites_.set(site);
        locks_.distrust_if([&](vm::Address lock) {
            return vm::is_located(lock) && index_of(site_of(vm::block_under(lock))) == site;
        });
        return forget();
    }
}

void Sharing::follow_permit(vm::State& state, ThreadId thread) {
    const vm::View view(machine_, state);
    const std::optional<vm::Address> semaphore = view.target(thread);
    if (!semaphore || (vm::is_located(*semaphore) && view.is_unseen(*semaphore))) return;
    consider_as_lock(view, thread, *semaphore, lang::Type::Semaphore);
    locks_.follow_permit(machine_, state, thread, *semaphore);
}

bool Sharing::can_pass(const vm::View& view, ThreadId thread, vm::Address lock) {
    return !is_disturbed(view, thread, lock) && locks_.can_pass(view, thread, lock);
}

void Sharing::consider_as_lock(const vm::View& view, ThreadId thread, vm::Address object,
                               lang::Type type) {
    const bool is_candidate =
        type == lang::Type::Semaphore
            ? view.op(thread).code == OpCode::SemaphoreWait && view[object] == 1
            : has(type, lang::TypeTrait::NamesThread);
    if (!is_candidate || locks_.is_known(object)) return;
    const auto is_written = [&](vm::Address key) {
        return std::ranges::count(location(key).accesses, Use::Write, &Access::use) > 0;
    };
    const lang::BlockId block = vm::block_under(object);
    const bool may_change = is_written(key_of(object)) ||
                            (vm::is_located(object) && (machine_.program().reuses_blocks ||
                                                        renamed_sites_[index_of(site_of(block))] ||
                                                        is_written(existence_of(block))));
    may_change ? locks_.distrust(object) : locks_.adopt(object, type);
}

void Sharing::forget() {
    std::ranges::fill(fixed_, Location{});
    located_.clear();
    locks_lost_ = locks_.locks_lost();
    ++revision_;
}

}  // namespace interleave::prover
