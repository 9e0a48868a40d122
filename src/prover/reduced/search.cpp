#include "prover/reduced/search.hpp"

#include <algorithm>
#include <utility>

#include "prover/luck.hpp"
#include "vm/sampling/leads_to.hpp"

namespace interleave::prover {
namespace {

constexpr std::size_t kSuccessorsPerBatch = 128;
constexpr std::size_t kBatchesPerReport = 1024;
constexpr std::uint64_t kFirstMilestone = 25'000;
/// After a false start it goes on for a while, since more may be learnt nearby.
constexpr std::size_t kStatesAfterFalseStart = 500;

/// After so many searches have been undone by a late rival, none is left out.
constexpr int kMostLateRivals = 8;

/// Hand-overs are checked at this many states, and each time that those have grown so many times.
constexpr std::size_t kStatesAtFirstCheck = 64;
constexpr std::size_t kGrowthBetweenChecks = 8;
constexpr std::size_t kMostBytesForCheck = 64 * kMebibyte;
/// Symmetry that makes more states than this into one is not given up for hand-overs.
constexpr std::size_t kMostOrdersForgone = 6;

SiteSet sites_to_rename(const vm::Machine& machine, Sharing* sharing, const Lessons& lessons) {
    // Acts name their blocks.
    if (!lessons.may_rename_blocks || !has_anonymous_blocks(machine) ||
        (sharing != nullptr && sharing->acts() != nullptr))
        return {};
    return sharing != nullptr ? sharing->renamed_sites() : SiteSet().set();
}

FoldRules with_lessons(const vm::Machine& machine, FoldRules rules, const Lessons& lessons) {
    rules.keeps_last_step = lessons.keeps_last_step;
    rules.finds_rivals = !rules.keeps_fairness && !rules.keeps_last_step &&
                         !machine.memory().delays_stores() && lessons.late_rivals < kMostLateRivals;
    return rules;
}

}  // namespace

ReducedSearch::ReducedSearch(const vm::Machine& machine, const Request& request,
                             const SearchPlan& plan, Lessons& lessons, FindingLog& log)
    : machine_(machine),
      request_(request),
      plan_(plan),
      lessons_(lessons),
      log_(log),
      keeps_last_step_(lessons.keeps_last_step),
      revision_(plan.rules.sharing != nullptr ? plan.rules.sharing->revision() : 0),
      folder_(machine, with_lessons(machine, plan.rules, lessons)),
      sharing_(folder_.independence().sharing()),
      renamed_sites_(sites_to_rename(machine, sharing_, lessons)),
      keeps_graph_(!plan.cycles.empty() || plan.overtaking),
      twins_(find_twins()),
      codec_({machine, start_}, twins_, folder_.locks(), plan.symmetry, renamed_sites_),
      set_(codec_.field_groups()),
      cache_(codec_.families().size()),
      uses_cache_(!machine.restricts_scheduling() && !machine.memory().delays_stores()),
      finds_rivals_(sharing_ != nullptr && with_lessons(machine, plan.rules, lessons).finds_rivals),
      may_create_(machine.thread_count()),
      screen_(!plan.screens_cycles
                  ? CycleScreen::Keeps::Nothing
                  : (lessons.keeps_edges ? CycleScreen::Keeps::Edges : CycleScreen::Keeps::Order)),
      records_(machine.thread_count()),
      entries_(records_.size()),
      rivals_(records_.size()),
      codes_(codec_.fields()),
      next_codes_(codes_),
      state_(start_) {
    folder_.set_twins(twins_, {machine, start_});
    if (sharing_ != nullptr) {
        sharing_->release_answers();
        sharing_->set_twins(&twins_);
    }
    const auto creates = [](const lang::Op& op) {
        return op.code == lang::OpCode::Spawn || op.code == lang::OpCode::Return;
    };
    for (const ThreadId thread : machine.threads()) {
        const lang::Routine& code = machine.program().thread(thread).code;
        if (!std::ranges::contains(code.ops, lang::OpCode::Spawn, &lang::Op::code)) continue;
        creators_.add(thread);
        may_create_[index_of(thread)] = vm::leads_to(code, creates);
    }
    report_.possible.resize(machine.program().possibles.size());
    // A thread that is passed over can rest without being at a choice.
    if (machine.restricts_scheduling() && machine.uses(lang::OpCode::Remainder))
        screen_.note_standstill();
    vm::ThreadSet twins;
    for (const ThreadId thread : machine.threads()) {
        if (!codec_.families()[codec_.family_of(index_of(thread))].is_sorted) continue;
        twins.add(thread);
        twins_in_turn_.push_back(thread);
    }
    if (machine.program().strictness.counts_on_luck) {
        graph_.could_take = [this](Node node, vm::ThreadSet asked) {
            unpack(node, next_codes_);
            codec_.decode(next_codes_, next_);
            return could_take(machine_, next_, asked);
        };
    }
    graph_.set_twins(twins, [this](Node node, ThreadId twin) {
        return std::uint64_t{codec_.family_of(index_of(twin))} << 32U |
               set_.get(set_.key(node), codec_.shared_fields() + index_of(twin));
    });
}

ReducedSearch::~ReducedSearch() {
    if (sharing_ != nullptr) sharing_->set_twins(nullptr);
}

Twins ReducedSearch::find_twins() {
    folder_.watch_addresses(renamed_sites_.any());
    start_ = machine_.initial_state();
    folder_.start(start_, &opening_);
    // Acts name their threads.
    if (folder_.acts() != nullptr) {
        HandOvers& graph = hand_overs_.emplace();
        graph.add_edge(kNoNode, 0, graph.add_script(*folder_.acts()));
        return Twins(machine_);
    }
    const auto allows = [&](vm::ThreadSet threads, std::span<const Quirks> quirks) {
        // Which twin `main` waits for would decide whether it is owed a turn, or has one to take.
        const bool minds_joins =
            plan_.rules.keeps_fairness || keeps_last_step_ || threads.contains(ThreadId{});
        if (!(threads & lessons_.apart).empty() ||
            (minds_joins && machine_.uses(lang::OpCode::Join) &&
             machine_.program().thread(threads.front()).code.can_finish()))
            return false;
        return claim_cells(threads, quirks);
    };
    // A cycle is retraced among real states, whose blocks would be named in another order.
    if (keeps_graph_ && renamed_sites_.any()) return Twins(machine_);
    // Luck asks which thread has taken a lock, and a place in sorted order is no thread.
    if (machine_.program().strictness.counts_on_luck &&
        (plan_.cycles - log_.kinds()).contains(vm::FindingKind::Livelock))
        return Twins(machine_);
    return {{machine_, start_}, renamed_sites_, allows};
}

bool ReducedSearch::claim_cells(vm::ThreadSet threads, std::span<const Quirks> quirks) {
    if (quirks.front().cells.empty() && quirks.front().constants.empty()) return true;
    const auto is_watched = [&](vm::Address cell) {
        return folder_.independence().is_watched(cell);
    };
    if (sharing_ == nullptr || std::ranges::any_of(quirks, [&](const Quirks& own) {
            return !own.cells.empty() && (machine_.memory().delays_stores() ||
                                          std::ranges::any_of(own.cells, is_watched));
        }))
        return false;
    const vm::View view(machine_, start_);
    bool holds = true;
    for (auto own = quirks.begin(); const ThreadId thread : threads) {
        for (const vm::Address cell : own->cells)
            holds = holds && sharing_->claim(view, thread, cell, Use::Write);
        for (const vm::Address cell : own++->constants)
            holds = holds && sharing_->claim(view, thread, cell, Use::Read);
    }
    if (!holds) told_apart_ = told_apart_ | threads;
    return holds;
}

bool ReducedSearch::had_better_trust_hand_overs() const {
    std::size_t orders = 1;
    for (const ThreadId twin : twins_.all()) {
        orders *= (twins_.of(twin) & vm::ThreadSet::first(index_of(twin) + 1)).size();
        if (orders > kMostOrdersForgone) return false;
    }
    return sharing_ != nullptr && told_apart_.empty() && sharing_->has_doubts();
}

void ReducedSearch::check_hand_overs() {
    if (!hand_overs_ || is_false_start()) return;
    const auto unordered = hand_overs_->find_unordered(
        machine_.thread_count(), set_.size(),
        [&](vm::Address key) { return sharing_->is_in_doubt(key); },
        std::min(kMostBytesForCheck, plan_.limits.max_bytes / 4));
    if (!unordered) return report_.stop_short(Ending::MemoryLimit);
    for (const vm::Address key : *unordered) sharing_->insist_on_locks(key);
}

std::optional<SearchResult> ReducedSearch::run() {
    std::optional<SearchResult> result;
    try {
        result = search();
    } catch (const Overtaken&) {
        result.reset();
    }
    if (folder_.has_seen_address()) lessons_.may_rename_blocks = false;
    if (screen_.needed_edges()) lessons_.keeps_edges = true;
    if (has_late_rival_) ++lessons_.late_rivals;
    lessons_.apart = lessons_.apart | told_apart_;
    // What was put down to all of them may have been the doing of one.
    if (!told_apart_.empty() && sharing_ != nullptr) sharing_->forget();
    return result;
}

std::optional<SearchResult> ReducedSearch::search() {
    add_start();
    explore();
    take_stock();
    if (report_.complete()) check_hand_overs();
    const bool is_stopped =
        report_.ending == Ending::Interrupted || report_.ending == Ending::FirstFinding;
    report_.states = set_.size();
    if (is_false_start()) {
        if (!is_stopped) return std::nullopt;
        return SearchResult{std::move(report_), {}};
    }
    const bool is_exhausted = report_.complete() && !is_answered_;
    if (report_.complete() && report_.machine_limit) report_.ending = Ending::MachineLimit;
    report_failures();
    const OvertakingRoute route =
        report_cycles(!is_answered_, report_.complete() && wants_overtaking());
    if (const std::optional<SampledDraw> trap =
            is_exhausted && report_.complete() && report_.samples_chance
                ? find_sample_trap(graph_, plan_.cycles - log_.kinds(), plan_.limits.stop)
                : std::nullopt) {
        unpack(trap->node, codes_);
        codec_.decode(codes_, state_);
        report_.machine_limit = sample_limit(machine_, state_, trap->thread);
        report_.ending = Ending::MachineLimit;
    }
    if (report_.complete()) report_overtaking(route, is_exhausted);
    if (keeps_graph_ && plan_.limits.stop.stop_requested()) report_.stop_short();
    report_outcomes();
    if (!is_exhausted) screen_.drop();
    return SearchResult{std::move(report_), screen_.possible_kinds()};
}

bool ReducedSearch::is_false_start() const {
    return folder_.has_seen_address() || screen_.needed_edges() || !told_apart_.empty() ||
           has_late_rival_ || lessons_.keeps_last_step != keeps_last_step_ ||
           (sharing_ != nullptr && sharing_->revision() != revision_);
}

void ReducedSearch::take_stock() {
    for (const ThreadId thread : (folder_.told_apart() | codec_.named()) & twins_.all())
        told_apart_ = told_apart_ | twins_.of(thread);
    const vm::ThreadSet late = finds_rivals_ ? sharing_->take_late_rivals() : vm::ThreadSet();
    has_late_rival_ = has_late_rival_ || !(late & left_out_).empty();
    if (std::exchange(named_, codec_.named()) != named_ || !late.empty()) cache_.clear();
}

void ReducedSearch::add_start() {
    machine_.note_possible(machine_.initial_state(), report_.possible);
    machine_.note_possible(state_, report_.possible);
    codec_.encode(state_, codes_);
    for (const ThreadId thread : twins_.all()) {
        const auto record_of = [&](ThreadId twin) {
            return codec_.record(index_of(twin), codes_[codec_.shared_fields() + index_of(twin)]);
        };
        if (!std::ranges::equal(record_of(thread), record_of(twins_.of(thread).front())))
            told_apart_ = told_apart_ | twins_.of(thread);
    }
    for (std::size_t field = 0; field < codes_.size(); ++field) {
        if (!set_.fits(field, codes_[field])) set_.widen(field, codes_[field]);
    }
    std::vector<KeyWord> key(set_.key_words());
    for (std::size_t field = 0; field < codes_.size(); ++field)
        set_.set(key.data(), field, codes_[field]);
    set_.insert(key.data(), set_.hash(key.data()));
    parents_.push_back(kNoNode);
}

SearchProgress ReducedSearch::progress() const {
    const std::size_t per_node = sizeof(Node) + (keeps_graph_ ? kCycleBytesPerNode : 0);
    const std::size_t outcomes =
        outcomes_at_.empty()
            ? 0
            : outcomes_at_.size() * (200 + 2 * sizeof(Word) * outcomes_at_.begin()->first.size());
    const Sharing* sharing = plan_.rules.sharing;
    return {set_.size(), set_.bytes() + codec_.bytes() + cache_.bytes() + graph_.bytes() +
                             screen_.bytes() + (sharing != nullptr ? sharing->bytes() : 0) +
                             set_.size() * per_node + ways_on_.size() * sizeof(Node) + outcomes +
                             (hand_overs_ ? hand_overs_->bytes() : 0)};
}

bool ReducedSearch::pass_milestone() {
    // A hunt tells threads apart.
    if (sharing_ != nullptr) sharing_->set_twins(nullptr);
    const bool goes_on = !plan_.at_milestone || plan_.at_milestone(work_);
    if (sharing_ != nullptr) sharing_->set_twins(&twins_);
    if (!goes_on) {
        report_.ending = Ending::WorkLimit;
        return false;
    }
    // Looking for cycles costs more than making the graph did.
    constexpr std::size_t kGrowthBetweenLooks = 12;
    if (!plan_.stops_when_answered || is_false_start() ||
        set_.size() < kGrowthBetweenLooks * size_at_last_look_)
        return true;
    size_at_last_look_ = set_.size();
    report_overtaking(report_cycles(true, wants_overtaking()), false);
    is_answered_ =
        (plan_.cycles - log_.kinds()).empty() && (!plan_.overtaking || report_.overtaking);
    return !is_answered_;
}

void ReducedSearch::explore() {
    const Limits& limits = plan_.limits;
    std::size_t batches = 0;
    std::uint64_t milestone = kFirstMilestone;
    std::size_t last_state = SIZE_MAX;
    std::size_t next_check = kStatesAtFirstCheck;
    for (Node first = 0; first < set_.size() && set_.size() < last_state;) {
        take_stock();
        if (!told_apart_.empty()) return;
        if (hand_overs_ && set_.size() >= next_check) {
            next_check = kGrowthBetweenChecks * set_.size();
            check_hand_overs();
            if (!report_.complete() || is_false_start()) return;
        }
        if (is_false_start()) {
            last_state =
                std::min(last_state, set_.size() + set_.size() / 2 + kStatesAfterFalseStart);
        } else {
            report_failures();
        }
        if (progress().bytes > limits.max_bytes) screen_.drop();
        const SearchProgress so_far = progress();
        report_.ending =
            log_.has_enough() ? Ending::FirstFinding : check_limits(limits, so_far, work_);
        if (report_.complete() && set_.size() - first > plan_.widest)
            report_.ending = Ending::StateLimit;
        if (!report_.complete() || folder_.has_seen_address()) return;
        if (limits.on_progress && batches++ % kBatchesPerReport == 0) limits.on_progress(so_far);
        if (work_ >= milestone) {
            milestone = 2 * work_;
            if (!pass_milestone()) return;
        }

        drop_successors(0);
        batch_.nodes.clear();
        // Near a limit on states, batches shrink, so as not to run far past it.
        const std::size_t room = std::min(kSuccessorsPerBatch, limits.max_states - set_.size() + 1);
        const std::uint64_t work_allowed =
            work_ + 1 + std::min<std::uint64_t>(vm::kOpsPerStep, limits.max_work - work_);
        Node node = first;
        while (node < set_.size() && batch_.successors.size() < room && work_ < work_allowed &&
               !batch_.overflow)
            expand(node++, Breadth::AsNeeded);
        if (!batch_.overflow) first = commit(first);
        if (const auto overflow = std::exchange(batch_.overflow, std::nullopt))
            set_.widen(overflow->field, overflow->code);
    }
}

void ReducedSearch::insert_successors(Node parent, std::size_t first, std::size_t end) {
    const std::size_t words = set_.key_words();
    const KeyWord* key = batch_.keys.data() + first * words;
    for (Batch::Successor& successor : std::span(batch_.successors).first(end).subspan(first)) {
        const std::size_t known = set_.size();
        if (successor.edge.to != kNoNode) successor.edge.to = set_.insert(key, successor.hash);
        if (successor.edge.to == known) parents_.push_back(parent);
        key += words;
    }
}

/// The node itself, if all of those successors lead back to it.
Node ReducedSearch::way_on_from(Node node, std::size_t first, std::size_t end) {
    const std::span successors = std::span(batch_.successors).subspan(first, end - first);
    const auto counts = [](const Edge& edge) {
        return edge.move.kind != vm::MoveKind::SpuriousWake;
    };
    for (const Batch::Successor& successor : successors) {
        if (successor.edge.to > node && counts(successor.edge)) return successor.edge.to;
    }
    for (const Batch::Successor& successor : successors) {
        Node last = successor.edge.to;
        while (last < node && ways_on_[last] != last) {
            Node& next = ways_on_[last];
            if (next < node) next = ways_on_[next];
            last = next;
        }
        if (last != node && counts(successor.edge)) return last;
    }
    return node;
}

Node ReducedSearch::commit(Node first) {
    std::size_t next = 0;
    for (std::size_t i = 0, count = batch_.nodes.size(); i < count; ++i, ++first) {
        const Batch::Expanded expanded = batch_.nodes[i];
        std::size_t begin = std::exchange(next, expanded.end);
        std::size_t end = expanded.end;
        insert_successors(first, begin, end);
        const Node way_on = expanded.is_partial ? way_on_from(first, begin, end) : first;
        if (expanded.is_partial && way_on == first) {
            begin = batch_.successors.size();
            expand(first, Breadth::Whole);
            if (batch_.overflow) break;
            end = batch_.successors.size();
            insert_successors(first, begin, end);
        }
        if (!plan_.rules.keeps_fairness) ways_on_.push_back(way_on);
        for (const Batch::Successor& each :
             std::span(batch_.successors).first(end).subspan(begin)) {
            if (keeps_graph_) graph_.add_edge(each.edge);
            screen_.add_edge(each.edge);
            if (hand_overs_) hand_overs_->add_edge(first, each.edge.to, each.script);
        }
        if (keeps_graph_) graph_.close_node(expanded.unfinished, expanded.ready);
        screen_.close_node();
    }
    return first;
}

}  // namespace interleave::prover
