#include "prover/reduced/search.hpp"

#include <algorithm>
#include <utility>
#include "prover/luck.hpp"

namespace interleave::prover {
namespace {

constexpr std::size_t kSuccessorsPerBatch = 128;
constexpr std::size_t kBatchesPerReport = 1024;
constexpr std::uint64_t kFirstMilestone = 100'000;
/// After a false start it goes on for a while, since more may be learnt nearby.
constexpr std::size_t kStatesAfterFalseStart = 500;

SiteSet sites_to_rename(const vm::Machine& machine, const SearchPlan& plan,
                        const Lessons& lessons) {
    if (!lessons.may_rename_blocks || !has_anonymous_blocks(machine)) return {};
    const Sharing* sharing = Independence(machine, plan.rules).sharing();
    return sharing != nullptr ? sharing->renamed_sites() : SiteSet().set();
}

FoldRules with_lessons(FoldRules rules, const Lessons& lessons) {
    rules.keeps_last_step = lessons.keeps_last_step;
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

      renamed_sites_(sites_to_rename(machine, plan, lessons)),
      folder_(machine, with_lessons(plan.rules, lessons), renamed_sites_.any()),
      codec_(machine, plan.symmetry, renamed_sites_),
      set_(codec_.field_groups()),
      cache_(codec_.families().size()),
      uses_cache_(!machine.restricts_scheduling() && !machine.is_dynamic() &&
                  !machine.memory().delays_stores()),
      keeps_graph_(!plan.cycles.empty() || plan.overtaking),
      screen_(!plan.screens_cycles
                  ? CycleScreen::Keeps::Nothing
                  : (lessons.keeps_edges ? CycleScreen::Keeps::Edges : CycleScreen::Keeps::Order)),
      blocks_(machine.thread_count()),
      codes_(codec_.fields()),
      next_codes_(codes_),
      state_(machine.initial_state()) {
    report_.possible.resize(machine.program().possibles.size());
    report_.coverage.resize(machine.thread_count());
    // A thread that is passed over can rest without being at a choice.
    if (machine.restricts_scheduling() && machine.program().uses(lang::OpCode::Remainder))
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
            next_.resize(state_.size());
            codec_.decode(next_codes_, next_);
            return could_take(machine_, next_, asked);
        };
    }
    graph_.set_twins(twins, [this](Node node, ThreadId twin) {
        return std::uint64_t{codec_.family_of(index_of(twin))} << 32U |
               set_.get(set_.key(node), codec_.shared_fields() + index_of(twin));
    });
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
    return result;
}

std::optional<SearchResult> ReducedSearch::search() {
    add_start();
    explore();
    const bool is_stopped =
        report_.ending == Ending::Interrupted || report_.ending == Ending::FirstFinding;
    report_.states = set_.size();
    if (is_false_start()) {
        if (!is_stopped) return std::nullopt;
        return SearchResult{std::move(report_), {}};
    }
    const bool is_exhausted = report_.complete() && !is_answered_;
    if (report_.complete() && report_.machine_limit) report_.ending = Ending::MachineLimit;
    share_coverage();
    report_failures();
    if (!is_answered_) report_cycles();
    if (const std::optional<SampledDraw> trap =
            is_exhausted && report_.complete() && report_.samples_chance
                ? find_sample_trap(graph_, plan_.cycles - log_.kinds(), plan_.limits.stop)
                : std::nullopt) {
        unpack(trap->node, codes_);
        codec_.decode(codes_, state_);
        report_.machine_limit = sample_limit(machine_, state_, trap->thread);
        report_.ending = Ending::MachineLimit;
    }
    if (report_.complete()) report_overtaking(is_exhausted);
    if (keeps_graph_ && plan_.limits.stop.stop_requested()) report_.stop_short();
    for (const auto& [outcome, node] : outcomes_at_)
        report_.outcomes[outcome] = request_.outcome_schedules && !plan_.stops_when_answered
                                        ? path_to(node, state_)
                                        : vm::Schedule();
    if (!is_exhausted) screen_.drop();
    return SearchResult{std::move(report_), screen_.possible_kinds()};
}

bool ReducedSearch::is_false_start() const {
    return folder_.has_seen_address() || screen_.needed_edges() ||
           lessons_.keeps_last_step != keeps_last_step_ ||
           (folder_.independence().sharing() != nullptr &&
            plan_.rules.sharing->revision() != revision_);
}

void ReducedSearch::add_start() {
    observe(state_);
    folder_.start(state_);
    observe(state_);
    codec_.encode(state_, codes_);
    codec_.sort_families(codes_);
    for (std::size_t field = 0; field < codes_.size(); ++field) {
        if (!set_.fits(field, codes_[field])) set_.widen(field, codes_[field]);
    }
    std::vector<KeyWord> key(set_.key_words());
    for (std::size_t field = 0; field < codes_.size(); ++field)
        set_.set(key.data(), field, codes_[field]);
    set_.insert(key.data(), set_.hash(key.data()));
    parents_.push_back(kNoNode);
}

/// What one member of a family did, in some run each of the others does.
void ReducedSearch::share_coverage() {
    for (const Codec::Family& family : codec_.families()) {
        const std::span<Coverage> members =
            std::span(report_.coverage).subspan(family.first, family.size);
        Coverage all;
        for (const Coverage& member : members)
            all = {all.ever | member.ever, all.always & member.always,
                   all.finishes || member.finishes};
        std::fill(members.begin(), members.end(), all);
    }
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
                             set_.size() * per_node + outcomes};
}

bool ReducedSearch::pass_milestone() {
    if (plan_.at_milestone && !plan_.at_milestone(work_)) {
        report_.ending = Ending::WorkLimit;
        return false;
    }
    // Looking for cycles costs more than making the graph did.
    constexpr std::size_t kGrowthBetweenLooks = 12;
    if (!plan_.stops_when_answered || is_false_start() ||
        set_.size() < kGrowthBetweenLooks * size_at_last_look_)
        return true;
    size_at_last_look_ = set_.size();
    report_cycles();
    report_overtaking(false);
    is_answered_ =
        (plan_.cycles - log_.kinds()).empty() && (!plan_.overtaking || report_.overtaking);
    return !is_answered_;
}

void ReducedSearch::explore() {
    const Limits& limits = plan_.limits;
    std::size_t batches = 0;
    std::uint64_t milestone = kFirstMilestone;
    std::size_t last_state = SIZE_MAX;
    for (Node first = 0; first < set_.size() && set_.size() < last_state;) {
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
            expand(node++);
        if (const auto overflow = std::exchange(batch_.overflow, std::nullopt)) {
            set_.widen(overflow->field, overflow->code);
            continue;
        }
        commit(first);
        first = node;
    }
}

void ReducedSearch::commit(Node first) {
    std::size_t next = 0;
    for (const Batch::Expanded& expanded : batch_.nodes) {
        for (; next < expanded.end; ++next) {
            Batch::Successor& successor = batch_.successors[next];
            const std::size_t known = set_.size();
            if (successor.edge.to != kNoNode)
                successor.edge.to =
                    set_.insert(&batch_.keys[next * set_.key_words()], successor.hash);
            if (successor.edge.to == known) parents_.push_back(first);
            if (keeps_graph_) graph_.add_edge(successor.edge);
            screen_.add_edge(successor.edge);
        }
        if (keeps_graph_) graph_.close_node(expanded.unfinished, expanded.ready);
        screen_.close_node();
        ++first;
    }
}

}  // namespace interleave::prover
