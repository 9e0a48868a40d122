#include "vm/models/table.hpp"

#include <algorithm>
#include <array>

#include "vm/models/sequential.hpp"
#include "vm/models/store_buffers.hpp"

namespace interleave::vm {
namespace {

constexpr Sequential kSc({.name = "sc", .label = "SC", .phrase = "sequential consistency"});

constexpr StoreBuffers kTso(
    {.name = "tso",
     .label = "TSO",
     .phrase = "store buffers (TSO)",
     .liberty = "keeps a write to itself for a moment, in a **store buffer**, while it reads ahead",
     .restraint = "keeps loads behind stores"},
    StoreBuffers::Leaving::InOrder);

constexpr StoreBuffers kPso({.name = "pso",
                             .label = "PSO",
                             .phrase = "stores passing each other (PSO)",
                             .liberty = "lets one write overtake another in its **store buffer**",
                             .restraint = "keeps stores in order"},
                            StoreBuffers::Leaving::InOrderForEachCell);

constexpr std::array<const MemoryRules*, kMemoryModelCount> kModels{&kSc, &kTso, &kPso};

}  // namespace

const MemoryRules& rules_of(MemoryModel model) {
    return *kModels[index_of(model)];
}

std::span<const std::string_view> memory_model_names() {
    static constexpr auto kNames = [] {
        std::array<std::string_view, kMemoryModelCount> names;
        std::ranges::transform(kModels, names.begin(),
                               [](const MemoryRules* model) { return model->words().name; });
        return names;
    }();
    return kNames;
}

}  // namespace interleave::vm
