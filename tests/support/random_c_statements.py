"""Declarations, assignments, printing and control flow. Each maker gives a list of lines, or None if it cannot be used here."""

from dataclasses import replace

from random_c_expressions import MOST_WORK, Expressions
from random_c_types import (ASSIGNMENT, CHAR, INT, INTEGERS, LEVELS, LLONG, LONG, POSTFIX, UINT, ULLONG, ULONG, UNARY,
                            Array, Pointer, Signature, Struct, Value, any_value, choose, combine, common, constant, is_aggregate,
                            is_number, leaves, promoted, raw_bounds)

LENGTHS = {INT: ["", "", "", "h", "hh"], UINT: [""], LONG: ["l"], ULONG: ["l", "z"], LLONG: ["ll"], ULLONG: ["ll"]}


def indented(lines):
    return ["    " + line for line in lines]


def braced(head, lines, tail=""):
    return [f"{head} {{".strip(), *indented(lines), f"}} {tail}".strip()]


class Statements(Expressions):
    def __init__(self, seed):
        super().__init__(seed)
        self.exits = []  # The jumps that can be made from here.

    def object_type(self):
        kind = self.pick(*self.structs) if self.structs and self.chance(0.35) else self.number_type()
        if self.targets and self.chance(0.12):
            kind = self.functions[0].signature
        elif self.variables and self.chance(0.12):
            with self.setting(static=True):
                kind = self.pointer_type()
        for _ in range(self.pick(0, 0, 0, 1, 1, 2, 3)):
            longer = Array(kind, self.pick(2, 2, 3, 3, 4, 6))
            kind = longer if len(leaves(longer)) <= 12 else kind
        return kind

    def define(self, kind, storage=""):
        name, static = self.fresh("v" if self.depth else "g"), bool(storage) or not self.depth
        with self.setting(static=static):
            start = self.initialiser(kind, 2 if is_number(kind) else 1)
        if static and all(map(is_number, leaves(kind))) and self.chance(0.08):
            start = None
        self.add(name, kind, depth=0 if static else self.depth, linkable=static and "_Thread_local" not in storage)
        return [f"{storage} {self.spell(kind, name)}{f' = {start}' if start else ''};".strip()]

    def declaration(self):
        storage = self.pick("static", "static", "static _Thread_local") if not self.pure and self.chance(0.15) else ""
        return self.define(self.object_type(), storage)

    def private_declaration(self):
        outer = [v.name for v in self.variables.values() if v.private and v.depth < self.depth and v.name.isalnum()]
        name = self.pick(*outer) if outer and self.chance(0.5) else self.fresh("v")
        kind, qualifier = self.number_type(), self.pick("", "", "", "", "const ", "register ")
        # The new variable is already in scope in its own initialiser.
        with self.without(name):
            start = self.value_for(kind, 2)
        self.add(name, kind, private=True, fixed=qualifier == "const ")
        return [f"{qualifier}{self.spell(kind, name)} = {start};"]

    def pointer_declaration(self):
        name, kind = self.fresh("p"), self.pointer_type()
        if is_number(kind.item) and self.chance(0.2):
            start = self.compound_literal(Array(kind.item, kind.length)).text
        else:
            start = self.address(kind, self.depth)
        self.add(name, kind)
        return [f"{self.spell(kind, name)} = {start};"]

    def update(self, place):
        """An assignment, increment or decrement, as an expression."""
        kind = place.type
        op = self.pick("", "", "", "+", "-", "*", "/", "++", "--", *([] if kind.real else ["%", "&", "|", "^", "<<", ">>"]))
        if not op:
            return any_value(f"{place.text} = {self.value_for(kind, 2)}", kind, ASSIGNMENT)
        if op in ("++", "--"):
            op, operand = op[0], constant(1)
            change = any_value(self.pick(f"{op * 2}{place.at(UNARY)}", f"{place.at(POSTFIX)}{op * 2}"), kind, UNARY)
        else:
            operand = self.expression(1) if kind.real else self.integer(self.between(0, 2))
            if op == "*" and self.chance(0.2):
                return any_value(f"{place.text} *= 0.{self.between(1, 98)}", kind, ASSIGNMENT)
            if op in ("/", "%"):
                operand = self.divisor(operand)
            elif op in ("<<", ">>"):
                operand = self.within(operand, 0, self.pick(3, 15))
            if op in ("+", "-", "*") and (kind.real or common(kind, operand.type).signed):
                operand = operand if operand.size < 30000 else self.within(operand, -999, 999)
            change = any_value(f"{place.text} {op}= {operand.at(ASSIGNMENT)}", kind, ASSIGNMENT)
        wide = kind if kind.real else promoted(kind) if op in ("<<", ">>") else common(kind, operand.type)
        low, high = raw_bounds(op, place, operand)
        fits = wide.low <= low and high <= wide.high and not (op == "<<" and kind.signed)
        if op == "%":
            fits = place.low > wide.low or operand.low >= 0
        if fits or not wide.signed or op in ("&", "|", "^", ">>"):
            return change
        small = Value(f"{place.text} >= {0 if op == '<<' else -30000} && {place.text} < 30000", INT, 0, 1, LEVELS["&&"])
        shrink = f"{place.text} /= {self.between(3, 99999)}" if kind.real or self.chance(0.5) else f"{place.text} &= 0x3fff"
        return choose(small, change, any_value(shrink, kind, ASSIGNMENT))

    def effect(self, depth=1):
        """An expression whose side effects are all in a defined order."""
        roll = self.random.random() if depth else 1
        if roll < 0.1:
            return combine(self.pick("&&", "||"), self.effect(0) if self.chance(0.5) else self.condition(1), self.effect(0))
        if roll < 0.15:
            return choose(self.condition(1), self.effect(0), self.effect(0))
        if roll < 0.22:
            first, last = self.effect(0), self.effect(0)
            return replace(last, text=f"{first.text}, {last.text}", level=0)
        own = self.find(lambda path: path.root.private and path.root.depth and self.writable(path))
        if roll < 0.5 and own:
            inner = self.update(self.place(own))
            # Nothing else in the expression can reach this variable.
            with self.without(own.root.name):
                path = self.find_writable(is_number)
                if path:
                    value = inner if self.chance(0.3) else self.binary(self.pick("+", "-", "*", "^"), inner, self.expression(1))
                    return any_value(f"{self.place(path).text} = {self.storable(value, path.type).at(ASSIGNMENT)}", path.type, ASSIGNMENT)
        path = self.find_writable(is_number)
        return self.update(self.place(path)) if path else self.expression(1)

    def assignment(self):
        if self.pure or self.chance(0.3):
            return [f"{self.effect().text};"]
        if self.chance(0.4):
            return [self.printf([self.effect()])]
        place = self.place(self.find_writable(is_number), 0)
        return [f"{self.update(place).text}; {self.printf([place])}"]

    def copy(self):
        path = self.find_writable(lambda kind: isinstance(kind, (Struct, Pointer, Signature)))
        value = path and self.value_for(path.type, 2, 0 if path.steps else path.root.depth)
        return value and [f"{self.place(path).text} = {value};"]

    def field(self, value):
        """A conversion of printf, and its arguments."""
        kind, text = promoted(value.type), value.at(ASSIGNMENT)
        if kind.real:
            letter, length, flags = self.pick(*"ffeEggG"), self.pick("", "", "l"), "-+ 0#"
        elif self.chance(0.07):
            letter, length, flags = "c", "", "-"
            text = self.cast(combine("+", constant(33), self.within(value, 0, 93)), self.pick(INT, CHAR)).text
        elif self.chance(0.04):
            letter, length, flags = "s", "", "-"
            text = f"{self.string(6)} + {self.within(value, 0, 6).at(LEVELS['*'])}"
        else:
            if kind.signed and self.chance(0.2):
                kind = self.pick(UINT, ULONG, ULLONG)
                text = self.cast(value, kind).text
            letter = self.pick(*"ddi") if kind.signed else self.pick(*"uuxXo")
            length = self.pick(*LENGTHS[kind], *(["h", "hh"] if kind == UINT and self.chance(0.4) else []))
            flags = "-+ 0" if kind.signed else "-0" if letter == "u" else "-0#"
        flags = "".join(flag for flag in flags if self.chance(0.15))
        width = self.pick("", "", "", "*", str(self.between(1, 14)), str(self.between(1, 14)))
        precision = "" if letter == "c" else self.pick("", "", "", "", ".*", f".{self.between(0, 17 if kind.real else 6)}")
        stars = [str(self.between(-6, 12)) for _ in range((width + precision).count("*"))]
        return f"%{flags}{width}{precision}{length}{letter}", [*stars, text]

    def format(self, values, end=""):
        fields = [self.field(value) for value in values]
        text = self.pick(" ", " ", "|", ", ", "%% ").join(conversion for conversion, _ in fields)
        return ", ".join([f'"{self.fresh("#")} {text}{end}"', *(argument for _, arguments in fields for argument in arguments)])

    def printf(self, values):
        return "printf(" + self.format(values, "\\n") + ");"

    def report(self):
        if self.chance(0.15):
            return [f"SHOW({self.integer(2).at(ASSIGNMENT)});"]
        return [self.printf([self.expression(self.between(1, 3)) for _ in range(self.between(1, 3))])]

    def dump(self, value):
        """Prints every number in a value, by loops over its arrays."""
        kind = value.type
        if is_number(kind):
            return self.printf([value])
        if isinstance(kind, Struct):
            members = [any_value(f"{value.at(POSTFIX)}.{name}", member) for name, member in kind.members]
            numbers = [member for member in members if is_number(member.type)]
            return "{ " + " ".join([self.printf(numbers), *(self.dump(m) for m in members if not is_number(m.type))]) + " }"
        if isinstance(kind, Signature):
            return f'printf("%d\\n", {value.text} == {self.pick(*self.targets)});'
        i = self.fresh("i")
        with self.setting(rounds=self.rounds * kind.length):
            self.work += 3 * self.rounds
            return f"for (int {i} = 0; {i} < {kind.length}; {i}++) " + self.dump(any_value(f"{value.at(POSTFIX)}[{i}]", kind.item))

    def survey(self):
        path = self.rounds <= 4 and self.find(lambda path: is_aggregate(path.type))
        return [self.dump(self.place(path, 0))] if path else None

    def procedure_call(self, function=None):
        call = self.invoke(function or self.pick(*self.functions), 1)
        if not call or not call.type:
            return call and [f"{call.text};"]
        name = self.fresh("v")
        self.add(name, call.type)
        return [f"{self.spell(call.type, name)} = {call.text}; {self.dump(any_value(name, call.type))}"]

    def block(self, count=None, **settings):
        with self.scope(**settings):
            return [line for _ in range(count or self.pick(1, 1, 2, 2, 3)) for line in self.statement()]

    def branch(self):
        test = self.effect() if self.chance(0.15) else self.condition(2)
        lines = braced(f"if ({test.text})", self.block())
        while self.chance(0.35):
            last = self.chance(0.7)
            lines[-1:] = braced("} else" if last else f"}} else if ({self.condition(1).text})", self.block(1))
            if last:
                break
        return lines

    def jump(self):
        return [f"if ({self.condition(1).text}) {self.pick(*self.exits)};"] if self.exits else None

    def loop(self):
        count, i, kind = self.between(2, 5), self.fresh("i"), self.pick(*INTEGERS, INT, INT, INT)
        if self.rounds * count > 20 or self.work > MOST_WORK:
            return None
        form, start = self.pick("up", "up", "down", "while", "do", "goto"), self.spell(kind, i)
        with self.scope(rounds=self.rounds * count):
            limit = self.pick(constant(count), combine("+", self.index(count, 1), constant(1))).at(LEVELS["+"])
            self.add(i, kind, private=True, fixed=True, bounds=(0, count - 1))
            body = self.block(exits=self.exits + ([] if form == "goto" else ["break", "continue"]))
        if form == "up":
            return braced(f"for ({start} = 0; {i} < {limit}; {self.pick(f'{i}++', f'++{i}', f'{i} += 1', f'{i} += 2')})", body)
        if form == "down":
            return braced(f"for ({start} = {limit}; {i}-- > 0;)", body)
        if form == "while":
            return braced(f"{start} = {count}; while ({i}--)", body)
        if form == "do":
            return braced(f"{start} = 0; do", body, f"while (++{i} < {limit});")
        label = self.fresh("again")
        return braced(f"{start} = 0; {label}:", body, f"if (++{i} < {limit}) goto {label};")

    def walk(self):
        path = self.find(lambda path: isinstance(path.type, (Array, Pointer)) and 1 < path.type.length <= 20 // self.rounds)
        if not path or self.work > MOST_WORK:
            return None
        p, end, kind = self.fresh("p"), self.fresh("end"), Pointer(path.type.item, 1)
        first = f"{self.spell(kind, p)} = {self.place(path).text}; {self.spell(kind, end)} = {p} + {path.type.length};"
        with self.scope(rounds=self.rounds * path.type.length):
            self.add(p, kind, fixed=True)
            seen = self.part_of(any_value(p, kind), 0)
            body = [self.printf([seen])] if seen and not self.pure else []
            body += self.block(1, exits=self.exits + ["break", "continue"])
        forwards = f"for (; {p} {self.pick('<', '!=')} {end}; {self.pick(f'{p}++', f'++{p}', f'{p} += 1')})"
        backwards = f"for ({p} = {end}; {end} - {p} < {path.type.length} && {self.pick(f'{p}--', f'--{p}')};)"
        return [first, *braced(self.pick(forwards, forwards, backwards), body)]

    def switch(self):
        lines, top = [], self.between(2, 5)
        test = self.within(self.integer(2), self.pick(0, -top), top)
        labels = [f"case {n}:" for n in self.random.sample(range(-1 if test.low < 0 else 0, top + 1), self.between(2, 3))]
        if self.chance(0.7):
            labels.insert(self.between(0, len(labels)), "default:")
        for label in labels:
            body = [] if self.chance(0.15) and label != labels[-1] else self.block(1, exits=self.exits + ["break"])
            tail = self.pick("break;", "break;", "")
            lines += braced(label, body, tail) if len(body) > 1 else [f"{label} {{ {body[0]} }} {tail}".strip() if body else label]
        return braced(f"switch ({test.text})", lines)

    def skip(self):
        label = self.fresh("out")
        body = self.block(2, exits=self.exits + [f"goto {label}"] * 2)
        return braced("", [f"if ({self.condition(1).text}) goto {label};", *body], f"{label}:;")
