#include "prover/folding/sharing.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace interleave::prover {
namespace {

using lang::OpCode;

constexpr std::uint8_t kWholeWord = 0xFF;
/// No word's address has it.
constexpr vm::Address kExistence = 1U << 21U;

bool uses_conflict(Use a, Use b) {
    if (a <= Use::Probe || b <= Use::Probe) return a != Use::Read || b != Use::Read;
    return a == b && a != Use::Release;
}

}  // namespace

vm::ThreadSet absent_threads(const vm::View& view) {
    vm::ThreadSet absent;
    for (const ThreadId thread : view.machine().threads()) {
        if ((view.field(thread, vm::Field::Flags) & (vm::flag::kVacant | vm::flag::kReserved)) != 0)
            absent.add(thread);
    }
    return absent;
}

Sharing::Sharing(const vm::Machine& machine)
    : machine_(machine), fixed_(machine.layout().shared_size()) {
    if (machine.program().threads.front().start == 0) parent_ = ThreadId{};
}

Sharing Sharing::trusting_hand_overs() const {
    Sharing copy = *this;
    copy.twins_ = nullptr;
    copy.trusts_hand_overs_ = true;
    copy.acts_.emplace();
    return copy;
}

bool Sharing::has_doubts() const {
    return std::ranges::any_of(fixed_, &Location::is_in_doubt) ||
           std::ranges::any_of(located_ | std::views::values, &Location::is_in_doubt);
}

void Sharing::insist_on_locks(vm::Address key) {
    Location& place = location(key);
    if (trusts_hand_overs_ && place.is_in_doubt()) ++revision_;
    place.needs_locks = true;
}

vm::ThreadSet Sharing::absent_for(const vm::View& view, ThreadId thread) const {
    return thread == parent_ && machine_.uses(OpCode::Spawn) ? absent_threads(view)
                                                             : vm::ThreadSet();
}

bool Sharing::conflict(const Access& a, const Access& b) {
    return (a.threads | b.threads).size() > 1 && (a.bytes & b.bytes) != 0 &&
           uses_conflict(a.use, b.use) && !a.locks.excludes(b.locks) &&
           !(b.threads - a.absent).empty() && !(a.threads - b.absent).empty();
}

vm::Address Sharing::existence_key(lang::BlockId block) const {
    return key_of(vm::address_in(block, 0, 1)) | kExistence;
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
    if (cover != Cover::Ordered && !place.needs_locks) insist_on_locks(key);
    const bool is_trusted = trusts_hand_overs_ && !place.needs_locks;
    const vm::ThreadSet threads =
        cover == Cover::Claimed ? vm::ThreadSet::of(thread) : twins_of(thread);
    const auto found = std::ranges::find_if(place.accesses, [&](const Access& each) {
        return each.threads == threads && each.use == use && each.bytes == bytes;
    });
    const bool is_new = found == place.accesses.end();
    Access& own = is_new ? place.accesses.emplace_back(
                               Access{locks_.all(), machine_.threads(), threads, use, bytes})
                         : *found;
    const Holds locks =
        cover <= Cover::Locked ? locks_.held_among(view, thread, own.locks) : Holds{};
    const vm::ThreadSet absent =
        own.absent.empty() ? own.absent : own.absent & absent_for(view, thread);
    if (!is_new && locks == own.locks && absent == own.absent)
        return is_trusted || !own.is_disputed;
    own.locks = locks;
    own.absent = absent;
    if (!(place.askers - absent).empty()) {
        late_rivals_ = late_rivals_ | (threads - place.told[1]);
        if (use != Use::Read) late_rivals_ = late_rivals_ | (threads - place.told[0]);
    }
    for (Access& other : place.accesses) {
        if (!conflict(own, other)) continue;
        const bool disturbs =
            std::min(own.use, other.use) <= Use::Probe && std::max(own.use, other.use) > Use::Probe;
        if ((disturbs && !std::exchange(place.is_disturbed, true)) ||
            (!is_trusted &&
             ((!own.is_disputed && !is_new) || (!other.is_disputed && &other != &own))))
            ++revision_;
        own.is_disputed = other.is_disputed = true;
    }
    return is_trusted || !own.is_disputed;
}

bool Sharing::record_access(const vm::View& view, ThreadId thread, vm::Address word,
                            vm::Address key, std::uint8_t bytes, Use use, Cover cover) {
    if (acts_ && cover == Cover::Ordered)
        acts_->push_back(
            {use == Use::Read ? Act::Kind::Read : Act::Kind::Write, thread, bytes, word, key});
    return record(view, thread, key, bytes, use, cover);
}

bool Sharing::note_use(const vm::View& view, ThreadId thread, vm::Address cell, Use use,
                       Cover cover) {
    if (!vm::is_located(cell))
        return is_alone(view, thread) ||
               record_access(view, thread, cell, cell, kWholeWord, use, cover);
    if (view.is_unseen(cell) || is_alone(view, thread)) return true;
    if (use == Use::Write) {
        locks_.distrust_if([&](vm::Address lock) {
            return vm::block_under(lock) == vm::block_under(cell) &&
                   vm::word_in_block(cell) == vm::word_in_block(lock);
        });
    }
    const auto bytes =
        static_cast<std::uint8_t>(((1U << vm::size_at(cell)) - 1) << vm::offset_in_block(cell) % 8);
    const bool is_there = note_existence(view, thread, static_cast<Word>(cell), Use::Read, cover);
    const vm::Address word = vm::address_in(vm::block_under(cell), 8 * vm::word_in_block(cell), 1);
    return record_access(view, thread, word, key_of(cell), bytes, use, cover) && is_there;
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
    bool is_undisputed =
        note_existence(view, thread, static_cast<Word>(object), Use::Read, Cover::Locked);
    // From its word of settings on, so that overwriting any of it is a dispute.
    for (std::uint32_t word = 0; word < variable.declared->element().size() / 8; ++word)
        is_undisputed = record(view, thread, key_of(object - 1 + word), kWholeWord, use, cover) &&
                        is_undisputed;
    return is_undisputed && !is_disturbed(view, thread, object);
}

Use Sharing::use_of_barrier(ThreadId thread, vm::Address barrier, Word size) {
    vm::ThreadSet comers = twins_of(thread);
    for (const Access& access : location(key_of(barrier)).accesses) {
        if (access.use != Use::Write) comers = comers | access.threads;
    }
    return comers.size() <= size ? Use::Release : Use::Probe;
}

bool Sharing::is_disturbed(const vm::View& view, ThreadId thread, vm::Address object) {
    if (!vm::is_located(object)) return location(object).is_disturbed;
    return !note_existence(view, thread, static_cast<Word>(object), Use::Read, Cover::Locked) ||
           location(key_of(object)).is_disturbed || location(key_of(object - 1)).is_disturbed;
}

bool Sharing::note_existence(const vm::View& view, ThreadId thread, Word pointer, Use use,
                             Cover cover) {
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
    return record_access(view, thread, vm::address_in(block, 0, 1) | kExistence,
                         existence_key(block), kWholeWord, use, cover);
}

vm::ThreadSet Sharing::rivals_at(ThreadId thread, vm::Address address, Use use) {
    const vm::ThreadSet askers = twins_of(thread);
    vm::ThreadSet rivals;
    const auto ask = [&](vm::Address key, bool only_reads) {
        Location& place = location(key);
        vm::ThreadSet answer;
        for (const Access& access : place.accesses) {
            if ((only_reads && access.use == Use::Read) || (askers - access.absent).empty())
                continue;
            for (const ThreadId user : access.threads - answer) answer = answer | twins_of(user);
        }
        place.askers = place.askers | askers;
        vm::ThreadSet& told = place.told[only_reads ? 0 : 1];
        told = told & answer;
        rivals = rivals | answer;
    };
    ask(key_of(address), use == Use::Read);
    if (vm::is_located(address)) ask(existence_key(vm::block_under(address)), true);
    return rivals;
}

void Sharing::release_answers() {
    const auto release = [](Location& place) {
        place = {std::move(place.accesses), place.is_disturbed, place.needs_locks, {}};
    };
    std::ranges::for_each(fixed_, release);
    for (auto& [key, place] : located_) release(place);
    late_rivals_ = {};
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
                                                        is_written(existence_key(block))));
    may_change ? locks_.distrust(object) : locks_.adopt(object, type);
}

void Sharing::forget() {
    std::ranges::fill(fixed_, Location{});
    located_.clear();
    // With that goes the knowledge of what needs locks.
    trusts_hand_overs_ = acts_.has_value();
    locks_lost_ = locks_.locks_lost();
    ++revision_;
}

}  // namespace interleave::prover
