"""What the parts of a random threaded program are made of, and how each says which faults it can hold."""

import random
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from string import Template
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Part:
    """Every thread runs `work` with its own `id`, below THREADS. `main` runs `before` and `after` with no other thread alive."""

    shared: str = ""
    before: str = ""
    work: str = ""
    after: str = ""

    def filled(self, **holes: object) -> "Part":
        texts = (self.shared, self.before, self.work, self.after)
        return Part(*(Template(textwrap.dedent(text).strip()).substitute(holes) for text in texts))


class Draw:
    """The choices of one program."""

    def __init__(self, seed: int, fault: str | None) -> None:
        self.random = random.Random(seed)
        self.fault = fault

    def pick(self, *options: T) -> T:
        return self.random.choice(options)

    def unless(self, fault: str, right: T, *wrong: T) -> T:
        return self.pick(*wrong) if self.fault == fault else right

    def use(self, value: str) -> str:
        """A statement that depends on an integer, and so must not be given an unwritten one."""
        return self.pick(f'printf("%ld\\n", (long)({value}));', f'if ({value} > 3) puts("large");',
                         f'switch ({value}) {{ case 1: puts("one"); break; default: puts("other"); }}',
                         f"for (int n = 0; n < ({value} & 1); n++) putchar('.');")


Maker = Callable[[Draw], Part]


@dataclass(frozen=True)
class Recipe:
    make: Maker
    faults: dict[str, str]  # The kind of finding that each must get.


def holds(**faults: str) -> Callable[[Maker], Recipe]:
    return lambda make: Recipe(make, faults)
