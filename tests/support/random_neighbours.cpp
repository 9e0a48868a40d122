#include "support/random_neighbours.hpp"

#include <array>
#include <cstddef>
#include <random>
#include <string>
#include <string_view>

namespace interleave::test {
namespace {

// Each @ is the number of one group of things, the same throughout a statement.
// clang-format off
constexpr auto kDeeds = std::to_array<std::string_view>({
    "x[@] = 1 - x[@];", "v = x[@];", "x[@] = 1;", "x[@] = v;", "x[v] = 0;", "assert(x[@] || !v);", "while (!x[@]);",
    "v = test_and_set(&x[@]);", "if (v) x[@] = 0;", "atomic { v = x[@]; x[@] = 1; }", "transaction { x[@] = !x[@]; }",
    "lock(m[@]); x[@] = !x[@]; unlock(m[@]);", "lock(m[@]); lock(m[v]); unlock(m[@]); unlock(m[v]);", "lock(m[@]);",
    "if (try_lock(m[@])) unlock(m[@]); else v = 1;", "wait(s[@]);", "signal(s[@]);", "wait(s[@]); x[@] = v; signal(s[@]);",
    "v = timed_wait(s[@]);", "lock(m[@]); if (!x[@]) wait(c[@], m[@]); unlock(m[@]);",
    "lock(m[@]); x[@] = 1; signal(c[@]); unlock(m[@]);", "send(pipe[@], 1);", "v = receive(pipe[@]);", "critical { }",
    "own[id] = 1 - own[id];", "own[id] = x[@];", "v = own[id];", "v = own[@];", "progress();", "remainder();"});
// clang-format on

}  // namespace

RandomProgram random_neighbours(std::uint32_t seed) {
    std::mt19937 random(seed);
    RandomProgram program;
    program.options.spurious_wakeups = random() % 4 == 0;
    std::string& code = program.code;
    code =
        "int x[3], own[3]; mutex m[3]; semaphore s[3] = 1; condition c[3]; channel pipe[3] = 1;\n";
    for (std::size_t thread = 0, count = 3 + random() % 2; thread < count; ++thread) {
        code += "thread T" + std::to_string(thread) + (thread == 0 ? "[2]" : "[1]") + " { int v; ";
        code += random() % 8 == 0 ? "while (true) { " : "{ ";
        const std::size_t home = random() % 3;
        for (std::size_t left = 1 + random() % 2; left > 0; --left) {
            const auto group = static_cast<char>('0' + (random() % 4 == 0 ? random() % 3 : home));
            for (const char letter : kDeeds[random() % kDeeds.size()])
                code += letter == '@' ? group : letter;
        }
        code += " } }\n";
    }
    if (random() % 8 == 0) code += "invariant(x[0] + x[1] + own[1] < 3);\n";
    if (random() % 4 == 0) code += "final { assert(own[0] <= own[1]); }\n";
    return program;
}

}  // namespace interleave::test
