#include "prover/growth.hpp"

#include <algorithm>
#include <set>

#include "vm/view.hpp"

namespace interleave::prover {
namespace {

constexpr std::size_t kSamples = 2000;
constexpr std::size_t kFewestValues = 8;

struct Seen {
    std::set<Word> values;
    /// How many of them the first half of the search had met.
    std::size_t early = 0;
    bool is_shared = false;
};

using Survey = std::map<std::string, Seen>;

void survey_shared(const vm::View& view, Survey& survey) {
    const auto& variables = view.machine().program().variables;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        const lang::Type type = variables[i].type;
        const bool counts_holds = type == lang::Type::RecursiveMutex || type == lang::Type::RwLock;
        if (type != lang::Type::Int && type != lang::Type::Semaphore && !counts_holds) continue;
        const auto id = id_at<VariableId>(i);
        for (std::uint32_t element = 0; element < variables[i].length(); ++element) {
            const Word* words = view.words() + view.layout().address({id, element});
            const Word value =
                counts_holds
                    ? *std::max_element(words + 1, words + view.layout().variable(id).stride)
                    : *words;
            if (value == variables[i].initial[element]) continue;
            Seen& seen = survey[variables[i].element_name(element)];
            seen.values.insert(value);
            seen.is_shared = true;
        }
    }
}

void survey_locals(const vm::View& view, ThreadId thread, Survey& survey) {
    for (const lang::Local* local : view.locals(thread)) {
        const Word* first = view.frame(thread) + local->slot;
        survey[local->name + " in " + view.machine().name_of(thread)].values.insert(
            first, first + local->length);
    }
}

}  // namespace

std::optional<Growth> find_growth(const vm::Machine& machine, std::size_t count,
                                  const std::function<vm::State(Node)>& state_at) {
    Survey survey;
    const std::size_t samples = std::min(count, kSamples);
    for (std::size_t i = 0; i < samples; ++i) {
        const vm::State state = state_at(static_cast<Node>((i + 1) * count / samples - 1));
        const vm::View view(machine, state);
        survey_shared(view, survey);
        for (const ThreadId thread : machine.threads()) survey_locals(view, thread, survey);
        if (i != samples / 2) continue;
        for (auto& [name, seen] : survey) seen.early = seen.values.size();
    }

    std::optional<Growth> growth;
    std::size_t best = 0;
    for (const auto& [name, seen] : survey) {
        // A local that grows is usually a copy of something shared.
        const std::size_t score = seen.values.size() * (seen.is_shared ? 2 : 1);
        if (seen.values.size() < kFewestValues || seen.values.size() == seen.early || score <= best)
            continue;
        best = score;
        const Word low = *seen.values.begin();
        const Word high = *seen.values.rbegin();
        growth = Growth{name, std::int64_t{low} + high < 0 ? low : high};
    }
    return growth;
}

}  // namespace interleave::prover
