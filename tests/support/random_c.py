"""Random one-threaded C programs whose output and exit code do not depend on the compiler.

They rely on what GCC defines for 64-bit Linux: sizes and layouts, a signed char, conversions that wrap, and `>>` that keeps the sign.
As a script, `random_c.py SEED` prints one.
"""

import sys

from random_c_expressions import MOST_WORK, Function
from random_c_scenes import Scenes
from random_c_statements import braced
from random_c_types import INT, POSTFIX, Array, Number, Signature, Struct, Value, any_value, is_number, leaves

HEADERS = ["limits", "stdatomic", "stdbool", "stddef", "stdint", "stdio", "stdlib", "string"]
PRELUDE = [*(f"#include <{header}.h>" for header in HEADERS),
           "#define GLUE(a, b) a##b",
           '#define SHOW(e) printf("%s = %lld\\n", #e, (long long)(e))',
           "static double tame(double x) { while (x > 1e9 || x < -1e9) x /= 1048573; return x; }"]


class Program(Scenes):
    def __init__(self, seed):
        super().__init__(seed)
        self.nesting = 0  # How many more blocks may open inside each other.
        # Each program has its own tastes, so that rare things sometimes come together.
        self.tastes = {}

    def statement(self):
        weights = {self.assignment: 12, self.declaration: 3, self.private_declaration: 4, self.pointer_declaration: 3, self.copy: 4,
                   self.jump: 5}
        if not self.pure:
            weights |= {self.report: 10, self.survey: 2, self.procedure_call: 4}
        if self.nesting:
            weights |= {self.branch: 4, self.loop: 6, self.walk: 2, self.switch: 2, self.skip: 1.5}
        if self.nesting and not self.pure and self.rounds <= 3 and self.work < MOST_WORK:
            weights |= {self.variable_array: 1.5, self.heap_array: 1.5, self.linked_list: 1, self.union: 1.5, self.strings: 1.5,
                        self.memory: 1.5, self.atomics: 1.5, self.conditional_compilation: 1}
        for maker in weights:
            weights[maker] *= self.tastes.setdefault(maker, self.pick(0.4, 1, 1, 2))
        with self.setting(nesting=max(self.nesting - 1, 0)):
            return self.attempt(weights)

    def enum(self):
        items, n = [], -1
        for _ in range(self.between(2, 4)):
            name, given = self.fresh("E"), self.chance(0.4)
            n = self.between(-20, 300) if given else n + 1
            items.append(f"{name} = {n}" if given else name)
            self.constants.append(Value(name, INT, n, n))
        kind = Number(self.fresh("enum e"), INT.rank, 32, any(value.low < 0 for value in self.constants))
        self.numbers.append(kind)
        return [f"{kind.name} {{ {', '.join(items)} }};"]

    def object_macro(self):
        with self.setting(static=True):
            name, value = self.fresh("K"), self.arithmetic(1)
        self.constants.append(Value(name, value.type, value.low, value.high))
        return [f"#define {name} {value.at(POSTFIX)}"]

    def function_macro(self):
        name, kinds = self.fresh("M"), (self.number_type(), self.number_type())
        with self.setting(variables={}, work=0):
            for parameter, kind in zip("ab", kinds):
                self.add(f"(({kind.name})({parameter}))", kind, private=True, fixed=True)
            result = self.number_type()
            body = self.cast(self.storable(self.arithmetic(1), result), result)
            self.functions.append(Function(name, Signature(result, kinds), 3 * self.work, True))
        return [f"#define {name}(a, b) ({body.text})"]

    def typedef(self, kind):
        name = self.fresh("T")
        line = f"typedef {self.spell(kind, name)};"
        self.aliases[kind] = name
        return [line]

    def struct(self):
        kinds = [self.number_type()]
        for _ in range(self.between(1, 3)):
            kind = self.pick(self.object_type(), self.object_type(), *self.structs[-1:])
            kinds.append(kind if len(leaves(kind)) <= 6 else self.number_type())
        self.random.shuffle(kinds)
        kind = Struct(self.fresh("struct s"), tuple((self.fresh("m"), kind) for kind in kinds))
        text = f"{kind.name} {{ {' '.join(self.spell(member, name) + ';' for name, member in kind.members)} }}"
        self.structs.append(kind)
        if self.chance(0.5):
            self.aliases[kind] = self.fresh("T")
            text = f"typedef {text} {self.aliases[kind]}"
        return [text + ";"]

    def head(self, name, signature, first=()):
        """A function's first line. Its parameters come into scope."""
        parameters = list(first)
        for kind in signature.parameters:
            parameter = self.fresh("x")
            parameters.append(self.spell(kind, parameter))
            self.add(parameter, kind, private=is_number(kind) and self.chance(0.5))
        inner = f"{name}({', '.join(parameters) or 'void'})"
        return self.spell(signature.result, inner) if signature.result else f"void {inner}"

    def function(self, signature, pure, statements):
        name = self.fresh("f")
        with self.scope(pure=pure, work=MOST_WORK - 300, nesting=statements > 1):
            head = self.pick("", "static ", "static inline ") + self.head(name, signature)
            # An early return must still be defined where names are shadowed, so it uses none that can be.
            with self.setting(variables={name: v for name, v in self.variables.items() if not v.private}):
                early = f"return {self.value_for(signature.result, 0)}" if signature.result else "return"
            with self.setting(exits=[early]):
                body = [line for _ in range(statements) for line in self.statement()]
            if signature.result:
                body.append(f"return {self.value_for(signature.result, 2)};")
            self.functions.append(Function(name, signature, self.work - (MOST_WORK - 300) + 5, pure))
        return braced(head, body) if len(body) > 1 else [f"{head} {{ {body[0]} }}"]

    def recursion(self):
        names, pure = [self.fresh("r") for _ in range(self.between(1, 2))], self.chance(0.5)
        signature = Signature(self.number_type(), (self.pick(self.number_type(), *self.structs),))
        lines = [self.spell(signature.result, f"{names[-1]}(int, {self.spell(signature.parameters[0])})") + ";"]
        with self.setting(work=MOST_WORK - 50):
            for name, callee in zip(names, reversed(names)):
                with self.scope(pure=pure):
                    n, result = self.fresh("n"), self.fresh("v")
                    head = self.head(name, signature, [f"int {n}"])
                    self.add(n, INT, private=True, fixed=True, bounds=(0, 4))
                    body = [f"if ({n} == 0) return {self.value_for(signature.result, 1)};",
                            f"{self.spell(signature.result, result)} = {callee}({n} - 1, {self.value_for(signature.parameters[0], 1)});"]
                    self.add(result, signature.result)
                    body += self.assignment()
                    value = self.binary(self.pick("+", "-", "*", "^"), any_value(result, signature.result), self.expression(1))
                    lines += braced(head, [*body, f"return {self.storable(value, signature.result).text};"])
            work = 5 * (self.work - (MOST_WORK - 50))
        self.functions.append(Function(names[0], signature, work, pure, recursive=True))
        return lines

    def signature(self, pure):
        result = self.pick(self.number_type(), self.number_type(), *self.structs, *([] if pure else [None]))
        return Signature(result, tuple(self.pick(self.number_type(), self.pointer_type(), self.pick(*self.structs))
                                       for _ in range(self.between(0, 3))))

    def declarations(self):
        lines = [*PRELUDE, f"#define LEVEL {self.between(0, 3)}", *self.enum(), *self.object_macro(), *self.typedef(self.number_type())]
        lines += self.define(self.number_type()) + self.define(Array(self.number_type(), self.between(3, 6)))
        # Written before any pointer to a function exists, so that no call through one can recurse.
        shared = Signature(self.number_type(), tuple(self.number_type() for _ in range(self.between(1, 2))))
        for _ in range(2):
            lines += self.function(shared, True, 0)
        self.targets = [function.name for function in self.functions]
        lines += self.function_macro() + self.typedef(self.object_type())
        for _ in range(self.between(1, 3)):
            lines += self.struct()
        for kind in [self.structs[-1], *(self.object_type() for _ in range(self.between(2, 4)))]:
            lines += self.define(kind, self.pick("", "", "static", "static", "_Thread_local"))
        lines += self.private_global()
        for _ in range(self.between(1, 2)):
            pure = self.chance(0.5)
            lines += self.function(self.signature(pure), pure, self.between(1, 3))
        return lines + (self.recursion() if self.chance(0.6) else [])

    def private_global(self):
        """One that locals may shadow."""
        name, kind = self.fresh("g"), self.number_type()
        with self.setting(static=True):
            line = f"{self.spell(kind, name)} = {self.value_for(kind, 1)};"
        self.add(name, kind, private=True)
        return [line]

    def text(self):
        lines, length = self.declarations(), self.between(95, 135)
        with self.scope(work=0, nesting=2):
            body = self.private_declaration()
            for function in self.functions[3:]:
                body += self.procedure_call(function) or []
            while len(lines) + len(body) < length:
                # A statement that is too long, or does too much, is forgotten.
                variables, work = dict(self.variables), self.work
                statement = self.statement()
                if len(lines) + len(body) + len(statement) <= 140 and self.work <= max(MOST_WORK, work + 50):
                    body += statement
                else:
                    self.variables, self.work = variables, work
            body += [self.dump(any_value(v.name, v.type)) for v in self.variables.values() if v.depth == 0 and not is_number(v.type)][:5]
            numbers = [any_value(v.name, v.type) for v in self.variables.values() if is_number(v.type)]
            status = self.cast(self.binary("^", self.expression(2), self.pick(*numbers)), INT).text
            body += [self.printf(numbers), self.pick(f"return {status};", f"exit({status});")]
        return "\n".join(lines + braced(self.pick("int main(void)", "int main()", "int main(int argc, char **argv)"), body)) + "\n"


def program(seed):
    return Program(seed).text()


if __name__ == "__main__":
    print(program(int(sys.argv[1])), end="")
