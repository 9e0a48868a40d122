#include "support/random_homework.hpp"

#include <cstddef>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace interleave::test {
namespace {

using Choices = std::vector<std::string_view>;

// In a template, $D is something done to `x`, and $L is that done under the program's lock.
const Choices kDeeds{"x = 1 - x;",
                     "x = (x + 1) % 3;",
                     "v = x;",
                     "assert(x < 2);",
                     "if (x == 1) y = 1;",
                     "critical { x = 0; }",
                     "atomic { v = x; x = 1; }",
                     "if (x) signal(t);",
                     "v = fetch_add(&x, 0);"};
const Choices kLocked{"{ lock(m); $D unlock(m); }",
                      "{ wait(s); $D signal(s); }",
                      "{ wait(w); $D signal(w); }",
                      "{ lock(spin); $D unlock(spin); }",
                      "{ write_lock(rw); $D write_unlock(rw); }",
                      "{ lock(m); wait(s); $D signal(s); unlock(m); }",
                      "{ wait(t); lock(m); $D unlock(m); signal(t); }"};
const Choices kSlips{"$D",
                     "if (v) $D",
                     "if (v == 2) signal(s);",
                     "if (y) $D",
                     "if (try_lock(m)) { $D unlock(m); }",
                     "if (timed_wait(s)) { $D signal(s); }",
                     "v = try_wait(t);",
                     "{ wait(s); lock(m); unlock(m); signal(s); }",
                     "if (v) unlock(m);",
                     "a[v] = 2;"};
const std::vector<Choices> kThemes{
    {"$L"},
    {"$L", "a[own] = 1 - a[own];", "v = a[own];", "y = 1;", "v = y;", "fence();"},
    {"$L", "wait(t);", "signal(t);", "signal(t);", "progress();"},
    {"send(ch, v);", "v = receive(ch);", "send(ch, 1);", "v = receive(back);", "send(back, 2);"},
    {"{ lock(m); while (x == 0) wait(c, m); x = 0; unlock(m); }",
     "{ lock(m); if (x == 0) wait(c, m); assert(x); unlock(m); }",
     "{ lock(m); x = 1; signal(c); unlock(m); }", "{ lock(m); x = 1; broadcast(c); unlock(m); }",
     "v = 1 - v;"},
    {"M.put();", "v = M.take();", "$L"},
    {"$L", "{ lock(f[own]); lock(f[(own + 1) % 3]); unlock(f[own]); unlock(f[(own + 1) % 3]); }",
     "{ lock(f[0]); lock(f[2]); y = 1; unlock(f[2]); unlock(f[0]); }",
     "{ lock(f[v & 1]); $L unlock(f[v & 1]); }", "{ read_lock(rw); v = x; read_unlock(rw); }",
     "{ read_lock(rw); $L read_unlock(rw); }"},
    {"$L", "remainder();", "{ while (test_and_set(&y)); critical_section(); y = 0; }", "while (y);",
     "wait(b);"},
    {"{ wait(s); critical_section(); signal(s); }", "{ lock(m); critical_section(); unlock(m); }",
     "remainder();", "{ wait(w); reading { } signal(w); }"},
};

class Writer {
public:
    explicit Writer(std::uint32_t seed)
        : random_(seed), theme_(kThemes[seed % kThemes.size()]), locked_(pick(kLocked)) {}

    RandomProgram make() {
        RandomProgram program;
        program.options.memory = chance(4)
                                     ? (chance(2) ? vm::MemoryModel::Tso : vm::MemoryModel::Pso)
                                     : vm::MemoryModel::Sc;
        program.options.spurious_wakeups = chance(5);
        std::string& code = program.code;
        code =
            "int x, y, a[4]; mutex m, f[3]; spinlock spin; rwlock rw; semaphore s = 1; weak "
            "semaphore w "
            "= 1;\n"
            "condition c; barrier b = 2; channel back = 1;\n";
        code += pick({"semaphore t; channel ch = 2;\n", "weak semaphore t = 1; channel ch = 0;\n"});
        code += pick({"mesa", "mesa", "hoare", "hansen"});
        code +=
            " monitor M { int n; condition k; void put() { n = 1; signal(k); }\n"
            "  int take() { if (n == 0) wait(k); int old = n; n = 0; return old; } }\n";
        switch (random_() % 4) {
            case 0: code += "thread A[3]" + body("0"); break;
            case 1: code += "thread A[3]" + body("0") + "thread B" + body("1"); break;
            case 2: code += "thread A[2]" + body("id") + "thread B" + body("2"); break;
            default:
                code += "thread A" + body("0");
                code += "thread B" + body("1");
                code += (chance(3) ? "daemon thread C" : "thread C") + body("2");
        }
        if (chance(8))
            code += pick({"invariant(x + a[0] < 3);\n", "possible(x == 1 && a[1] == 1);\n",
                          "possible(x == 2);\n"});
        if (chance(3)) code += "final { assert(x == y); }\n";
        return program;
    }

private:
    bool chance(unsigned one_in) { return random_() % one_in == 0; }
    std::string_view pick(const Choices& choices) { return choices[random_() % choices.size()]; }

    std::string body(std::string_view own) {
        std::string steps;
        for (std::size_t count = 1 + random_() % 2; count > 0; --count)
            steps += expand(pick(chance(9) ? kSlips : theme_)) + " ";
        const std::string_view loop = pick({"", "", "for (int i = 0; i < 2; i++)", "while (true)"});
        return " { int v, own = " + std::string(own) + "; " + std::string(loop) + " { " + steps +
               "} }\n";
    }

    std::string expand(std::string_view pattern) {
        const std::size_t hole = pattern.find('$');
        if (hole == std::string_view::npos) return std::string(pattern);
        return std::string(pattern.substr(0, hole)) +
               expand(pattern[hole + 1] == 'L' ? locked_ : pick(kDeeds)) +
               std::string(pattern.substr(hole + 2));
    }

    std::mt19937 random_;
    const Choices& theme_;
    std::string_view locked_;
};

}  // namespace

RandomProgram random_homework(std::uint32_t seed) {
    return Writer(seed).make();
}

}  // namespace interleave::test
