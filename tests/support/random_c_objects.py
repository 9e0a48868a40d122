"""Scopes, places in memory, addresses and initialisers.

No pointer is ever null or dangling: one in a plain variable points at something that lives as long as the variable,
and any other points at something static.
"""

import random
from contextlib import contextmanager
from dataclasses import dataclass

from random_c_types import (ASSIGNMENT, CHAR, LEVELS, POSTFIX, SYNONYMS, UCHAR, UNARY, Array, Pointer, Signature, Struct, Value,
                            any_value, is_aggregate, is_number, leaves, parts)


@dataclass
class Variable:
    name: str
    type: object
    depth: int  # Of the block that it lives as long as; 0 is static.
    private: bool = False  # Its address is never taken.
    fixed: bool = False  # It is not assigned to, though what it points at may be.
    bounds: tuple = None
    linkable: bool = False  # Its address is a constant.


@dataclass
class Path:
    root: Variable
    steps: tuple  # Each is a type to go into, and a member's name if it is a struct.
    type: object

    @property
    def indirect(self):
        return any(isinstance(kind, Pointer) for kind, _ in self.steps)


def paths_from(path):
    kind = path.type
    if not (isinstance(kind, Array) and kind.variable):
        yield path
    inner = kind.members if isinstance(kind, Struct) else [(None, kind.item)] if isinstance(kind, (Array, Pointer)) else []
    for name, part in inner:
        yield from paths_from(Path(path.root, (*path.steps, (kind, name)), part))


class Objects:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.variables = {}
        self.aliases = {}
        self.targets = []  # The functions that pointers may point at.
        self.names = 0
        self.depth = 0
        self.static = False  # Only constant expressions will do.
        self.pure = False  # Only the function's own variables may change.

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, *options):
        return self.random.choice(options)

    def between(self, low, high):
        return self.random.randint(low, high)

    def attempt(self, weights, *arguments):
        """The result of a weighted choice of maker, choosing again while they give None."""
        while True:
            made = self.random.choices(list(weights), list(weights.values()))[0](*arguments)
            if made is not None:
                return made

    def fresh(self, prefix):
        self.names += 1
        return f"{prefix}{self.names}"

    @contextmanager
    def setting(self, **values):
        before = {name: getattr(self, name) for name in values}
        vars(self).update(values)
        yield
        vars(self).update(before)

    def scope(self, **values):
        return self.setting(variables=dict(self.variables), depth=self.depth + 1, **values)

    def without(self, name):
        return self.setting(variables={other: variable for other, variable in self.variables.items() if other != name})

    def add(self, name, kind, **traits):
        self.variables[name] = Variable(name, kind, **{"depth": self.depth, **traits})

    def spell(self, kind, inner=""):
        """A declaration of `inner`, or with none the name of the type."""
        if kind in self.aliases and self.chance(0.6):
            return f"{self.aliases[kind]} {inner}".strip()
        if isinstance(kind, Pointer):
            return self.spell(kind.item, f"*{inner}")
        if isinstance(kind, Array):
            return self.spell(kind.item, f"({inner})[{kind.length}]" if inner.startswith("*") else f"{inner}[{kind.length}]")
        if isinstance(kind, Signature):
            return self.spell(kind.result, f"(*{inner})({', '.join(map(self.spell, kind.parameters))})")
        name = self.pick(*SYNONYMS[kind]) if kind in SYNONYMS and self.chance(0.25) else kind.name
        return f"{name} {inner}".strip()

    def find(self, wanted):
        """A path for which `wanted` holds, or None."""
        found = [path for variable in self.variables.values() for path in paths_from(Path(variable, (), variable.type))
                 if (not self.static or variable.linkable and not path.indirect) and wanted(path)]
        # What is nearest is likeliest, or parameters and locals would seldom be used.
        return self.random.choices(found, [1 + 2 * path.root.depth for path in found])[0] if found else None

    def writable(self, path):
        if path.indirect:
            return not self.pure
        return not path.root.fixed and (path.root.depth > 0 or not self.pure)

    def find_writable(self, wanted):
        return self.find(lambda path: wanted(path.type) and self.writable(path))

    def place(self, path, depth=1):
        root = path.root
        if root.bounds:
            return Value(root.name, root.type, *root.bounds)
        return self.follow(any_value(root.name, root.type), path.steps, depth)

    def follow(self, value, steps, depth):
        pointer = None
        for kind, name in steps:
            if name:
                text = f"{pointer.at(POSTFIX)}->{name}" if pointer and self.chance(0.8) else f"{value.at(POSTFIX)}.{name}"
                value, pointer = any_value(text, dict(kind.members)[name]), None
                continue
            index = self.index(kind.length, depth)
            if kind.length == 1 or self.chance(0.15):
                pointer = value if kind.length == 1 else Value(f"{value.text} + {index.at(LEVELS['*'])}", None, level=LEVELS["+"])
                value = any_value(f"*{pointer.at(UNARY)}", kind.item, UNARY)
            else:
                outer, inner = (index, value) if self.chance(0.03) else (value, index)
                value, pointer = any_value(f"{outer.at(POSTFIX)}[{inner.text}]", kind.item), None
        return value

    def pointer_type(self):
        """The type of a pointer to something in scope."""
        path = self.find(lambda path: not path.root.private and not path.root.fixed)
        if isinstance(path.type, Array) and self.chance(0.7):
            return Pointer(path.type.item, self.between(1, path.type.length))
        return Pointer(path.type, 1)

    def address(self, kind, lifetime):
        """A pointer of that type to something of that depth or less, or None."""
        def is_run(path):
            return isinstance(path.type, (Array, Pointer)) and path.type.item == kind.item and path.type.length >= kind.length

        def serves(path):
            if path.root.private or path.root.depth > lifetime:
                return False
            if is_run(path):
                return not (self.static and isinstance(path.type, Pointer))
            return kind.length == 1 and path.type == kind.item and (path.indirect or not path.root.fixed)

        path = self.find(serves)
        if not path:
            return None
        place = self.place(path)
        if not is_run(path):
            return f"&{place.at(UNARY)}"
        offset = self.index(path.type.length - kind.length + 1, 1)
        if offset.high == 0 and self.chance(0.7):
            return place.text
        return self.pick(f"&{place.at(POSTFIX)}[{offset.text}]", f"{place.text} + {offset.at(LEVELS['*'])}")

    def value_for(self, kind, depth, lifetime=0):
        """Text that can be assigned to anything but an array. Only a pointer can be None, for want of a target."""
        if is_number(kind):
            return self.storable(self.expression(depth), kind).at(ASSIGNMENT)
        if isinstance(kind, Pointer):
            return self.address(kind, lifetime)
        if isinstance(kind, Signature):
            return self.pick("", "", "&") + self.pick(*self.targets)
        return self.struct_value(kind, depth).at(ASSIGNMENT)

    def compound_literal(self, kind):
        # In brackets, or its commas would split a macro's argument.
        return Value(f"(({self.spell(kind)}){self.braces(kind, 0)})", kind)

    def initialiser(self, kind, depth):
        if not is_aggregate(kind):
            return self.value_for(kind, depth)
        if isinstance(kind, Array) and kind.item in (CHAR, UCHAR) and self.chance(0.6):
            return self.string(self.between(0, kind.length))
        if isinstance(kind, Struct) and not self.static and depth and self.chance(0.3):
            return self.value_for(kind, depth - 1)
        return self.braces(kind, depth)

    def braces(self, kind, depth):
        flat, items = leaves(kind), parts(kind)
        depth = depth if len(flat) < 5 else 0
        partial = all(map(is_number, flat)) and self.chance(0.3)
        style = self.pick("nested", "nested", "elided", "designated")
        if style == "elided":
            texts = [self.value_for(leaf, 0) for leaf in flat[:self.between(1, len(flat)) if partial else None]]
        elif style == "nested":
            texts = [self.initialiser(part, depth) for _, part in items[:self.between(1, len(items)) if partial else None]]
        else:
            texts, previous = [], None
            for i in self.random.sample(range(len(items)), self.between(1, len(items)) if partial else len(items)):
                designator, part = items[i]
                whole = True
                while partial and is_aggregate(part) and self.chance(0.5):
                    further, part = self.pick(*parts(part))
                    designator, whole = designator + further, False
                follows = whole and previous == i - 1
                texts.append(("" if follows else f"{designator} = ") + self.initialiser(part, depth))
                previous = i if whole else None
        return "{" + ", ".join(texts) + ("," if self.chance(0.05) else "") + "}"

    def string(self, length):
        plain, escapes = "abcabcxyzABZ019 ,-_", ["\\t", "\\\\", '\\"', "\\101", "'"]
        letters = [self.pick(*escapes) if self.chance(0.08) else self.pick(*plain) for _ in range(length)]
        if self.chance(0.1):
            letters.insert(self.between(0, length), '" "')
        return '"' + "".join(letters) + '"'

    def part_of(self, value, depth):
        """A number somewhere inside a value that is not a variable, or None."""
        found = [path for path in paths_from(Path(None, (), value.type)) if is_number(path.type)]
        return self.follow(value, self.pick(*found).steps, depth) if found else None
