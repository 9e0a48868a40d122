#include "support/random_program.hpp"

#include <cstddef>
#include <random>
#include <string_view>
#include <vector>

namespace interleave::test {
namespace {

using Choices = std::vector<std::string_view>;

// A template's $S is a statement, $V a variable, $E an expression and $C a condition.
const Choices kVariables{"x", "x", "y", "y", "a[id % 2]", "a[x & 1]"};
const Choices kExpressions{"0", "1", "1", "2", "$V", "($V + 1) % 3", "v", "id", "1 - ($V & 1)"};
const Choices kConditions{
    "$V == 0",  "$V != 0",           "$V == $E", "v == 0", "$V == 1 && $V == 0",
    "!$V || v", "($V, id) < ($V, 1)"};
const Choices kPlain{"$V = $E;",   "$V = $E;",           "x = 1;",   "y = 1;", "v = $V;",
                     "if ($C) $S", "if ($C) $S else $S", "{ $S $S }"};
/// A program draws on two of these, so that its threads meet at the same objects.
const std::vector<Choices> kThemes{
    {"while ($C);", "critical { $S }", "remainder();", "progress();", "yield();", "fence();"},
    {"{ lock(m); $S unlock(m); }", "{ lock(m); $S unlock(m); }", "{ lock(r); $S unlock(r); }",
     "lock(m);", "unlock(m);"},
    {"{ lock(m); $S unlock(m); }", "if (try_lock(m)) { $S unlock(m); }",
     "{ lock(spin); $S unlock(spin); }"},
    {"{ wait(s); $S signal(s); }", "{ wait(s); critical_section(); signal(s); }",
     "{ wait(w); $S signal(w); }", "wait(s);"},
    {"if (timed_wait(s)) { $S signal(s); }", "if (try_wait(s)) signal(s);",
     "{ wait(s); $S signal(s); }"},
    {"{ lock(m); if ($C) wait(c, m); unlock(m); }", "signal(c);", "broadcast(c);",
     "atomic { signal(c); $V = $E; }", "v = has_waiters(c);"},
    {"signal(bit);", "signal(bit);", "wait(bit);", "v = try_wait(bit);", "if (timed_wait(bit)) $S"},
    {"M.put();", "v = M.take();", "M.put();"},
    {"assert($C);", "v = 2 / $V;", "a[$V] = 1;", "for (int i = 0; i < 2; i++) $S",
     "{ static int n = 1; v = n; n = 1 - v; }"},
    {"v = test_and_set(&$V);", "v = CAS(&$V, $E, $E);", "atomic { $V = $E; $V = $E; }",
     "while (exchange(&x, 1));", "transaction { $V = $E; v = $V; }"},
    {"wait(b);", "set(e);", "reset(e);", "wait(e);", "count_down(l);", "wait(l);", "sleep();",
     "wakeup(A[0]);"},
    {"send(ch, $E);", "v = receive(ch);", "if (size(q) < 1) push(q, 1);", "v = pop(q);"},
    {"{ read_lock(rw); reading { v = $V; } read_unlock(rw); }",
     "{ write_lock(rw); critical { } write_unlock(rw); }",
     "{ disable_interrupts(); $S enable_interrupts(); }"},
};

class Generator {
public:
    explicit Generator(std::uint32_t seed) : random_(seed) {}

    RandomProgram make() {
        RandomProgram program;
        program.options = {vm::MemoryModel::Sc, chance(5), chance(6), chance(12), chance(6)};
        statements_ = kPlain;
        for (int i = 0; i < 2; ++i) {
            const Choices& theme = kThemes[random_() % kThemes.size()];
            statements_.insert(statements_.end(), theme.begin(), theme.end());
        }
        std::string& code = program.code;
        code =
            "int x, y, a[2]; mutex m; recursive_mutex r; spinlock spin; semaphore s = 1; weak "
            "semaphore w = 1;\n"
            "barrier b = 2; event e; latch l = 1; queue q; rwlock rw;\n";
        code += pick({"condition c; channel ch = 0;\n", "fifo condition c; channel ch = 1;\n"});
        code += pick({"binary_semaphore bit;\n", "weak binary_semaphore bit = 1;\n"});
        code += pick({"mesa", "hoare", "hansen"});
        code +=
            " monitor M { int n; condition k; void put() { n = 1; signal(k); }\n"
            "  int take() { if (n == 0) wait(k); int old = n; n = 0; return old; } }\n";
        const bool has_twins = chance(2);
        code += has_twins ? "thread A[2]" : "thread A[1]";
        code += body();
        if (!has_twins || chance(3)) {
            code += chance(6) ? "thread B priority 1"
                              : pick({"thread B", "thread B", "thread B", "daemon thread B"});
            code += body();
        }
        if (chance(10))
            code += pick({"void main() { x = 1; }\n", "void main() { a[1] = 1; signal(s); }\n"});
        if (chance(15)) code += expand("interrupt I { int v; $S }\n", 2);
        if (chance(6))
            code += pick({"invariant(x + y < 3);\n", "invariant(a[0] == 0 || y == 0);\n",
                          "invariant(size(q) == 0 || x == 0);\n"});
        if (chance(4)) code += pick({"possible(x == 1 && y == 1);\n", "possible(a[1] == 2);\n"});
        if (chance(4)) code += pick({"final { assert(x == y); }\n", "final { lock(m); }\n"});
        return program;
    }

private:
    bool chance(unsigned one_in) { return random_() % one_in == 0; }
    std::string_view pick(const Choices& choices) { return choices[random_() % choices.size()]; }

    std::string body() {
        const std::string_view shape =
            pick({"$S $S", "$S $S", "$S $S $S", "while (true) { $S }", "while (true) { $S $S }"});
        return " { int v; " + expand(shape, 0) + " }\n";
    }

    std::string expand(std::string_view pattern, int depth) {
        std::string text;
        for (std::size_t i = 0; i < pattern.size(); ++i) {
            const char hole = pattern[i] == '$' ? pattern[++i] : '\0';
            if (hole == '\0') text += pattern[i];
            if (hole == 'S') text += expand(depth >= 2 ? "$V = $E;" : pick(statements_), depth + 1);
            if (hole == 'V') text += pick(kVariables);
            if (hole == 'E' || hole == 'C')
                text += expand(pick(hole == 'E' ? kExpressions : kConditions), depth);
        }
        return text;
    }

    std::mt19937 random_;
    Choices statements_;
};

}  // namespace

RandomProgram random_program(std::uint32_t seed) {
    return Generator(seed).make();
}

}  // namespace interleave::test
