#include "support/cases.hpp"

#include <fstream>
#include <nlohmann/json.hpp>
#include <stdexcept>

namespace interleave::test {
namespace {

void apply_flag(const std::string& flag, Case& example) {
    vm::Options& options = example.options;
    if (flag == "--memory tso") {
        options.memory = vm::MemoryModel::Tso;
    } else if (flag == "--memory pso") {
        options.memory = vm::MemoryModel::Pso;
    } else if (flag == "--cores 1") {
        options.one_core = true;
    } else if (flag == "--scheduling cooperative") {
        options.cooperative = true;
    } else if (flag == "--spurious-wakeups") {
        options.spurious_wakeups = true;
    } else if (flag == "--optimise") {
        options.optimise = true;
    } else if (flag == "--races") {
        example.races = true;
    } else if (flag == "--safety") {
        example.liveness = false;
    } else if (flag != "--memory sc") {
        throw std::runtime_error(example.name + ": unknown option " + flag);
    }
}

void apply_flags(const std::vector<std::string>& words, Case& example) {
    for (auto word = words.begin(); word != words.end(); ++word) {
        std::string flag = *word;
        if (word + 1 != words.end() && !word[1].starts_with("--")) flag += " " + *++word;
        apply_flag(flag, example);
    }
}

}  // namespace

std::vector<Case> stored_cases() {
    std::vector<Case> cases;
    const nlohmann::json all = nlohmann::json::parse(std::ifstream(INTERLEAVE_CASES_FILE));
    for (const auto& [name, header] : all.items()) {
        Case& example = cases.emplace_back();
        example.name = name;
        header.at("code").get_to(example.code);
        header.at("findings").get_to(example.findings);
        apply_flags(header.at("options").get<std::vector<std::string>>(), example);
        for (const nlohmann::json& outcome : header.at("outcomes"))
            example.outcomes.insert(outcome.dump());
    }
    return cases;
}

std::string canonical_json(const std::string& text) {
    return nlohmann::json::parse(text).dump();
}

}  // namespace interleave::test
