#include "support/cases.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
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

void read_options(std::istream& words, Case& example) {
    for (std::string flag, value; words >> flag;) {
        const bool has_value = flag == "--memory" || flag == "--cores" || flag == "--scheduling";
        if (has_value && words >> value) flag += " " + value;
        apply_flag(flag, example);
    }
}

}  // namespace

Case parse_case(const std::string& name, const std::string& code) {
    Case example;
    example.name = name;
    example.code = code;
    std::istringstream lines(code);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        std::string marker;
        std::string key;
        if (!(words >> marker >> key) || marker != "//") continue;
        if (key == "options:") read_options(words, example);
        if (key == "outcome:") example.outcomes.insert(canonical_json(line.substr(line.find('{'))));
        if (key != "expect:") continue;
        for (std::string kind; words >> kind;) {
            if (kind.ends_with(',')) kind.pop_back();
            example.findings.insert(kind);
        }
    }
    if (example.findings.empty()) throw std::runtime_error(name + ": no `// expect:` line");
    example.findings.erase("none");
    return example;
}

std::vector<Case> stored_cases() {
    std::vector<Case> cases;
    for (const auto& entry :
         std::filesystem::directory_iterator(INTERLEAVE_SOURCE_DIR "/tests/cases")) {
        if (entry.path().extension() != ".ilv") continue;
        std::ostringstream code;
        code << std::ifstream(entry.path()).rdbuf();
        cases.push_back(parse_case(entry.path().stem().string(), code.str()));
    }
    std::sort(cases.begin(), cases.end(),
              [](const Case& a, const Case& b) { return a.name < b.name; });
    return cases;
}

std::string canonical_json(const std::string& text) {
    return nlohmann::json::parse(text).dump();
}

}  // namespace interleave::test
