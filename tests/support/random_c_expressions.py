"""Expressions with no side effects. An operand is narrowed only where its bounds allow something undefined."""

from dataclasses import dataclass, replace

from random_c_objects import Objects
from random_c_types import (ASSIGNMENT, BOOL, COMPARISONS, DOUBLE, FLOAT, FLOAT_LIMIT, INT, INTEGERS, LEVELS, LLONG, LONG, POSTFIX,
                            UINT, ULLONG, ULONG, UNARY, Array, Pointer, Signature, Struct, Value, any_value, bounds_as, choose, combine,
                            common, constant, is_number, promoted, raw_bounds)

CHARACTERS = {"'a'": 97, "'Z'": 90, "'0'": 48, "' '": 32, "'\\n'": 10, "'\\0'": 0, "'\\''": 39, "'\\\\'": 92, "'\"'": 34, "'\\x7f'": 127,
              "'\\377'": -1, "'\\x80'": -128, "'\\a'": 7, "'\\33'": 27}
LIMITS = [Value("INT_MAX", INT, INT.high, INT.high), Value("INT_MIN", INT, INT.low, INT.low), Value("CHAR_BIT", INT, 8, 8),
          Value("UINT_MAX", UINT, UINT.high, UINT.high), Value("LONG_MIN", LONG, LONG.low, LONG.low), Value("true", INT, 1, 1)]
SUFFIXES = {"": [INT, UINT, LONG, ULONG], "u": [UINT, ULONG], "l": [LONG, ULONG], "ul": [ULONG], "lu": [ULONG], "ll": [LLONG, ULLONG],
            "ull": [ULLONG]}
MOST_WORK = 3000  # In expressions evaluated. Past this there are no more loops or calls.


@dataclass
class Function:
    name: str
    signature: Signature
    work: int
    pure: bool
    recursive: bool = False  # Then its first argument is how deep to go.


class Expressions(Objects):
    def __init__(self, seed):
        super().__init__(seed)
        self.numbers = [*INTEGERS, INT, INT, BOOL, FLOAT, DOUBLE, DOUBLE]
        self.structs = []
        self.constants = []
        self.functions = []
        self.rounds = 1  # How often the code being written may run.
        self.work = 0

    def number_type(self):
        return self.pick(*self.numbers)

    def integer_literal(self):
        bits = self.pick(3, 3, 4, 7, 8, 8, 15, 16, 31, 32, 40, 63, 64)
        n = min((1 << bits) - self.between(0, 1), ULONG.high) if self.chance(0.2) else self.random.getrandbits(bits)
        suffix = self.pick(*SUFFIXES) if self.chance(0.35) else ""
        form = self.pick("{}", "{}", "{}", "0x{:x}", "0X{:X}", "0{:o}")
        if n > LONG.high and "u" not in suffix:
            form = "0x{:x}"
        kind = next(kind for kind in SUFFIXES[suffix] if n <= kind.high and (kind.signed or "u" in suffix or form != "{}"))
        return Value(form.format(n) + self.pick(suffix, suffix.upper()), kind, n, n)

    def real_literal(self):
        a, b = self.between(1, 99), self.between(1, 999)
        text = self.pick(f"{a}.{b}", f".{b}", f"{a}.", f"{a}e{self.between(-6, 4)}", f"{a}.{b}E+2", f"0x{a:x}.8p{self.between(-4, 4)}")
        n = int(float.fromhex(text) if "x" in text else float(text))
        return Value(text + "f", FLOAT, n, n + 1) if self.chance(0.4) else Value(text, DOUBLE, n, n + 1)

    def literal(self, _=0):
        roll = self.random.random()
        if roll < 0.08:
            text = self.pick(*CHARACTERS)
            return Value(text, INT, CHARACTERS[text], CHARACTERS[text])
        if roll < 0.2:
            return self.pick(*LIMITS, *self.constants, *self.constants)
        value = self.real_literal() if roll < 0.32 else self.integer_literal()
        return self.prefix("-", value) if self.chance(0.2) else value

    def cast(self, value, kind):
        if value.type.real and not kind.real and kind != BOOL:
            value = self.storable(value, kind)
        return Value(f"({self.spell(kind)}){value.at(UNARY)}", kind, *bounds_as(kind, value.low, value.high), UNARY)

    def tamed(self, value):
        if value.size <= FLOAT_LIMIT:
            return value
        return self.real_literal() if self.static else Value(f"tame({value.at(ASSIGNMENT)})", DOUBLE, -FLOAT_LIMIT, FLOAT_LIMIT)

    def storable(self, value, kind):
        """Something like the value whose implicit conversion to the type is defined."""
        if kind.real:
            return self.tamed(value)
        if not value.type.real or kind == BOOL or value.fits(kind.low, kind.high):
            return value
        value = self.tamed(value)
        return value if value.fits(kind.low, kind.high) else self.cast(value, self.pick(INT, LONG))

    def whole(self, value):
        return self.cast(value, self.pick(INT, LONG, LLONG)) if value.type.real else value

    def within(self, value, low, high):
        """An integer in a range that includes 0."""
        value = self.whole(value)
        if value.fits(low, high):
            return value
        if value.low == value.high:
            return constant(self.between(0, high))
        narrow = [kind for kind in INTEGERS if low <= kind.low and kind.high <= high]
        if narrow and self.chance(0.4):
            return self.cast(value, self.pick(*narrow))
        if value.low >= 0 or low <= -high:
            return combine("%", value, constant(high + 1))
        if self.chance(0.5):
            return combine("&", value, constant(high))
        return combine("%", self.cast(value, self.pick(UINT, ULONG)), constant(high + 1))

    def index(self, length, depth):
        if self.static or length == 1 or depth <= 0 or self.chance(0.4):
            counters = [v for v in self.variables.values() if v.bounds and 0 <= v.bounds[0] and v.bounds[1] < length]
            if counters and not self.static and self.chance(0.7):
                counter = self.pick(*counters)
                return Value(counter.name, counter.type, *counter.bounds)
            return constant(self.between(0, length - 1))
        return self.within(self.expression(depth - 1), 0, length - 1)

    def halved(self, value):
        limit = self.between(2, max(2, min(value.size // 2, 1 << self.pick(7, 10, 15, 30))))
        return self.within(value, -limit, limit)

    def divisor(self, value):
        if value.low >= 1 or value.high <= -2:
            return value
        value = self.whole(value)
        if self.chance(0.5):
            return combine("|", value, constant(1))
        return combine("+", self.within(value, 0, self.between(2, 300)), constant(1))

    def binary(self, op, a, b):
        if op in ("%", "&", "|", "^", "<<", ">>"):
            a, b = self.whole(a), self.whole(b)
        if op in ("<<", ">>"):
            if op == "<<" and promoted(a.type).signed:
                a = self.within(a, 0, (1 << promoted(a.type).bits // 2) - 1)
            kind = promoted(a.type)
            room = kind.bits - 1 - (a.high.bit_length() if op == "<<" and kind.signed else 0)
            return combine(op, a, self.within(b, 0, room if self.chance(0.5) else min(room, 7)))
        if op in ("/", "%"):
            b = self.divisor(b)
            kind = common(a.type, b.type)
            if not kind.real and kind.signed and a.low == kind.low and b.low < 0:
                a = self.halved(a)
        while op in ("+", "-", "*"):
            kind, (low, high) = common(a.type, b.type), raw_bounds(op, a, b)
            if max(-low, high) < 10 ** 30 if kind.real else not kind.signed or kind.low <= low and high <= kind.high:
                break
            shrink = self.tamed if kind.real else self.halved
            a, b = (shrink(a), b) if a.size > b.size else (a, shrink(b))
        return combine(op, a, b)

    def prefix(self, op, value):
        if op == "~":
            value = self.whole(value)
        if op == "-" and not value.type.real and value.low == promoted(value.type).low < 0:
            value = self.halved(value)
        kind = INT if op == "!" else promoted(value.type)
        low, high = {"-": (-value.high, -value.low), "~": (~value.high, ~value.low), "+": (value.low, value.high), "!": (0, 1)}[op]
        text = value.at(UNARY)
        return Value(op + " " * text.startswith(op) + text, kind, *bounds_as(kind, low, high), UNARY)

    def expression(self, depth):
        self.work += self.rounds
        if self.static:
            return self.attempt({self.literal: 6, self.arithmetic: 2, self.conversion: 1}, depth - 1) if depth > 0 else self.literal()
        if depth <= 0:
            return self.attempt({self.read: 7, self.literal: 3}, 0)
        return self.attempt({self.arithmetic: 36, self.read: 14, self.unary: 6, self.conversion: 8, self.condition: 4, self.conditional: 5,
                             self.call: 10, self.call_through_pointer: 4, self.measure: 3, self.temporary: 3, self.difference: 2,
                             self.sequence: 1, self.pasted: 1}, depth - 1)

    def integer(self, depth):
        return self.whole(self.expression(depth))

    def read(self, depth):
        path = self.find(lambda path: is_number(path.type))
        return path and self.place(path, depth + self.chance(0.3))

    def arithmetic(self, depth):
        a, b = self.expression(depth), self.expression(self.between(0, max(depth, 0)))
        bitwise = [] if (a.type.real or b.type.real) and self.chance(0.85) else ["%", "&", "|", "^", "^", "<<", ">>"]
        return self.binary(self.pick("+", "+", "-", "-", "*", "*", "/", *bitwise), a, b)

    def unary(self, depth):
        return self.prefix(self.pick("-", "-", "~", "~", "+", "!"), self.expression(depth))

    def conversion(self, depth):
        return self.cast(self.expression(depth), self.number_type())

    def condition(self, depth):
        roll = self.random.random()
        if roll < 0.25 and depth > 0:
            return combine(self.pick("&&", "||"), self.condition(depth - 1), self.condition(depth - 1))
        if roll < 0.4:
            return combine("&", self.integer(depth), constant(self.pick(1, 2, 4)))
        if roll < 0.5:
            return self.prefix("!", self.condition(depth - 1)) if self.chance(0.5) else self.expression(depth)
        return combine(self.pick(*COMPARISONS), self.expression(depth), self.expression(0))

    def conditional(self, depth):
        return choose(self.condition(depth), self.expression(depth), self.expression(0))

    def sequence(self, depth):
        last = self.expression(depth)
        return replace(last, text=f"((void){self.expression(0).at(UNARY)}, {last.at(ASSIGNMENT)})", level=POSTFIX)

    def pasted(self, _):
        path = self.find(lambda path: is_number(path.type) and not path.steps and path.root.name.isalnum())
        return path and replace(self.place(path), text=f"GLUE({path.root.name[0]}, {path.root.name[1:]})")

    def measure(self, depth):
        path = self.find(lambda path: True)
        kind = path.type if path else self.number_type()
        texts = [f"sizeof({self.spell(kind)})", f"_Alignof({self.spell(kind)})", f"sizeof({self.expression(depth + 1).text})"]
        if path:
            texts.append(f"sizeof {self.place(path).at(UNARY)}")
        if self.structs:
            struct = self.pick(*self.structs)
            texts.append(f"offsetof({self.spell(struct)}, {self.pick(*struct.members)[0]})")
        return Value(self.pick(*texts), ULONG, 0, 1 << 16, UNARY)

    def difference(self, depth):
        """Subtracts or compares two pointers into one array, or just past it."""
        path = self.find(lambda path: isinstance(path.type, (Array, Pointer)))
        if not path:
            return None
        base, length = self.place(path, 0), path.type.length
        a, b = (f"{base.text} + {self.index(length + 1, depth + 1).at(LEVELS['*'])}" for _ in range(2))
        if self.chance(0.6):
            return Value(f"{a} - ({b})", LONG, -length, length, LEVELS["-"])
        op = self.pick(*COMPARISONS)
        return Value(f"{a} {op} {b}", INT, 0, 1, LEVELS[op])

    def invoke(self, function, depth):
        if self.work + self.rounds * function.work > MOST_WORK:
            return None
        self.work += self.rounds * function.work
        arguments = [self.value_for(kind, depth, self.depth) for kind in function.signature.parameters]
        if None in arguments:
            return None
        if function.recursive:
            arguments.insert(0, self.index(5, 1).at(ASSIGNMENT))
        return any_value(f"{function.name}({', '.join(arguments)})", function.signature.result)

    def call(self, depth, wanted=is_number):
        fitting = [function for function in self.functions if function.pure and wanted(function.signature.result)]
        return self.invoke(self.pick(*fitting), depth) if fitting else None

    def call_through_pointer(self, depth):
        path = self.find(lambda path: isinstance(path.type, Signature))
        if not path:
            return None
        place = self.place(path)
        work = max(function.work for function in self.functions if function.name in self.targets)
        return self.invoke(Function(self.pick(place.at(POSTFIX), f"(*{place.text})"), path.type, work, True), depth)

    def struct_value(self, kind, depth):
        if depth > 0 and self.chance(0.15):
            a, b = self.struct_value(kind, 0), self.struct_value(kind, 0)
            return Value(f"({self.condition(0).at(LEVELS['||'])} ? {a.text} : {b.text})", kind)
        called = depth > 0 and self.chance(0.6) and self.call(depth - 1, lambda result: result == kind)
        path = self.find(lambda path: path.type == kind)
        return called or (self.place(path) if path and self.chance(0.8) else self.compound_literal(kind))

    def temporary(self, depth):
        kind = self.pick(Array(self.number_type(), self.between(2, 3)), *self.structs)
        return self.part_of(self.struct_value(kind, 1) if isinstance(kind, Struct) else self.compound_literal(kind), depth)
