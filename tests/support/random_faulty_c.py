"""Random threaded C programs that are correct by construction, but for at most one planted fault.

As a script, `random_faulty_c.py SEED` prints one.
"""

import sys
import textwrap

import random_faulty_c_memory
import random_faulty_c_sync
from random_faulty_c_part import Draw, Recipe

HEADERS = ["assert", "pthread", "sched", "semaphore", "stdatomic", "stdint", "stdio", "stdlib", "string", "unistd"]
RECIPES = random_faulty_c_sync.RECIPES + random_faulty_c_memory.RECIPES
# The kind of finding that each fault must get.
FAULTS = {fault: kind for recipe in RECIPES for fault, kind in recipe.faults.items()}
# Seeds go round this list, so that a few dozen in a row miss no fault.
ROUND: list[str | None] = [*FAULTS, *[None] * (len(FAULTS) // 2)]


def fault_of(seed: int) -> str | None:
    return ROUND[seed % len(ROUND)]


def function(head: str, *pieces: str) -> str:
    lines = [line for piece in pieces for line in piece.splitlines() if line.strip()]
    return "\n".join([head + " {", textwrap.indent("\n".join(lines), "    "), "}"])


def choose_recipes(draw: Draw, count: int) -> list[Recipe]:
    chosen = [recipe for recipe in RECIPES if draw.fault in recipe.faults]
    chosen += draw.random.sample([recipe for recipe in RECIPES if recipe not in chosen], count - len(chosen))
    draw.random.shuffle(chosen)
    return chosen


def program(seed: int) -> str:
    draw = Draw(seed, fault_of(seed))
    threads = draw.pick(2, 2, 3)
    # A third thread multiplies the states, so it comes with fewer parts.
    recipes = choose_recipes(draw, draw.pick(3, 4, 5) if threads == 2 else 2)
    # Every thread takes the parts in one order and holds nothing between them, so parts cannot block each other for good.
    parts = {recipe.make.__name__: recipe.make(draw) for recipe in recipes}
    first = draw.pick(0, 1)  # With 1, main does the work of thread 0.

    pieces = [f"// Seed {seed}. Planted: {draw.fault or 'nothing'}.", *(f"#include <{header}.h>" for header in HEADERS),
              f"#define THREADS {threads}"]
    for name, part in parts.items():
        pieces += ["", part.shared, function(f"static void do_{name}(int id)", part.work)]
        if part.after:
            pieces.append(function(f"static void end_{name}(void)", part.after))
    pieces += ["", function("static void *work(void *id)", *(f"do_{name}((intptr_t)id);" for name in parts), "return NULL;"),
               function("int main(void)", *(part.before for part in parts.values()), "pthread_t threads[THREADS];",
                        f"for (intptr_t id = {first}; id < THREADS; id++) pthread_create(&threads[id], NULL, work, (void *)id);",
                        "work(NULL);" if first else "",
                        f"for (int id = {first}; id < THREADS; id++) pthread_join(threads[id], NULL);",
                        *(f"end_{name}();" for name, part in parts.items() if part.after), "return 0;")]
    return "\n".join(pieces) + "\n"


if __name__ == "__main__":
    print(program(int(sys.argv[1])), end="")
