"""C's types on 64-bit Linux, and expressions that carry bounds on their values."""

from dataclasses import dataclass

# A float that is stored never grows past this, so it always converts to int.
FLOAT_LIMIT = 10 ** 9


@dataclass(frozen=True)
class Number:
    name: str
    rank: int
    bits: int
    signed: bool = True
    real: bool = False

    @property
    def low(self):
        return -FLOAT_LIMIT if self.real else -(1 << self.bits - 1) if self.signed else 0

    @property
    def high(self):
        return FLOAT_LIMIT if self.real else (1 << self.bits - self.signed) - 1


@dataclass(frozen=True)
class Array:
    item: object
    length: int
    variable: bool = False  # Then the length is the least that it can be.


@dataclass(frozen=True)
class Pointer:
    item: object
    length: int  # This many items can always be reached through it.


@dataclass(frozen=True)
class Struct:
    name: str
    members: tuple


@dataclass(frozen=True)
class Signature:
    """As the type of an object, a pointer to such a function."""
    result: object
    parameters: tuple


BOOL = Number("_Bool", 0, 1, False)
CHAR, SCHAR, UCHAR = Number("char", 1, 8), Number("signed char", 1, 8), Number("unsigned char", 1, 8, False)
SHORT, USHORT = Number("short", 2, 16), Number("unsigned short", 2, 16, False)
INT, UINT = Number("int", 3, 32), Number("unsigned", 3, 32, False)
LONG, ULONG = Number("long", 4, 64), Number("unsigned long", 4, 64, False)
LLONG, ULLONG = Number("long long", 5, 64), Number("unsigned long long", 5, 64, False)
FLOAT, DOUBLE = Number("float", 6, 32, real=True), Number("double", 7, 64, real=True)
INTEGERS = [CHAR, SCHAR, UCHAR, SHORT, USHORT, INT, UINT, LONG, ULONG, LLONG, ULLONG]
SYNONYMS = {BOOL: ["bool"], SCHAR: ["int8_t"], UCHAR: ["uint8_t"], SHORT: ["short int", "int16_t"], USHORT: ["uint16_t"],
            INT: ["signed", "int32_t"], UINT: ["unsigned int", "uint32_t"], LONG: ["long int", "int64_t"],
            ULONG: ["size_t", "uint64_t", "long unsigned int"], LLONG: ["signed long long int"]}

COMMA, ASSIGNMENT, CONDITIONAL, UNARY, POSTFIX = 0, 1, 2, 13, 14
LEVELS = {op: level for level, ops in enumerate(["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"], 3)
          for op in ops.split()}
COMPARISONS = ["==", "!=", "<", "<=", ">", ">="]


@dataclass(frozen=True)
class Value:
    text: str
    type: object
    low: int = 0
    high: int = 0
    level: int = POSTFIX

    def at(self, level):
        """The text, in brackets only if precedence needs them."""
        return self.text if self.level >= level else f"({self.text})"

    def fits(self, low, high):
        return low <= self.low and self.high <= high

    @property
    def size(self):
        return max(-self.low, self.high)


def any_value(text, kind, level=POSTFIX):
    return Value(text, kind, kind.low, kind.high, level) if isinstance(kind, Number) else Value(text, kind, level=level)


def constant(n):
    return Value(str(n), INT if n <= INT.high else LONG, n, n)


def is_number(kind):
    return isinstance(kind, Number)


def is_integer(kind):
    return is_number(kind) and not kind.real


def is_aggregate(kind):
    return isinstance(kind, (Array, Struct))


def parts(kind):
    """The designator and type of each item or member."""
    if isinstance(kind, Array):
        return [(f"[{i}]", kind.item) for i in range(kind.length)]
    return [(f".{name}", member) for name, member in kind.members]


def leaves(kind):
    return [leaf for _, part in parts(kind) for leaf in leaves(part)] if is_aggregate(kind) else [kind]


def promoted(kind):
    return INT if kind.rank < INT.rank else kind if kind.rank > INT.rank else INT if kind.signed else UINT


def common(a, b):
    """The usual arithmetic conversions."""
    lesser, greater = sorted((promoted(a), promoted(b)), key=lambda kind: (kind.rank, not kind.signed))
    if not greater.real and greater.signed and not lesser.signed and lesser.bits == greater.bits:
        return ULLONG
    return greater


def bounds_as(kind, low, high):
    """The bounds after conversion to a type, which may wrap."""
    if kind.real:
        # Rounding can carry a value a little further.
        return low - abs(low) // 100000, high + abs(high) // 100000
    return (low, high) if kind.low <= low and high <= kind.high else (kind.low, kind.high)


def raw_bounds(op, a, b):
    """Bounds on `a op b` as if integers never overflowed."""
    if op in COMPARISONS or op in ("&&", "||"):
        return 0, 1
    kind = promoted(a.type) if op in ("<<", ">>") else common(a.type, b.type)
    left, right = bounds_as(kind, a.low, a.high), bounds_as(kind, b.low, b.high)
    natural = left[0] >= 0 and right[0] >= 0
    size, other = max(map(abs, left)), max(map(abs, right))
    if op in ("/", "%"):
        size = min(size, other - 1) if op == "%" else size
        return 0 if natural else -size, size
    if op == "&" and max(left[0], right[0]) >= 0:
        return 0, min(high for low, high in (left, right) if low >= 0)
    if op in ("&", "|", "^"):
        power = 1 << max(size, other).bit_length()
        return 0 if natural else -power, power - 1
    corners = [x + y if op == "+" else x - y if op == "-" else x * y if op == "*" else x << y if op == "<<" else x >> y
               for x in left for y in right]
    return min(corners), max(corners)


def combine(op, a, b):
    """`a op b`, which the caller knows to be defined."""
    level = LEVELS[op]
    truth = op in COMPARISONS or op in ("&&", "||")
    kind = INT if truth else promoted(a.type) if op in ("<<", ">>") else common(a.type, b.type)
    return Value(f"{a.at(level)} {op} {b.at(level + 1)}", kind, *bounds_as(kind, *raw_bounds(op, a, b)), level)


def choose(test, a, b):
    kind = common(a.type, b.type)
    return Value(f"{test.at(CONDITIONAL + 1)} ? {a.at(ASSIGNMENT)} : {b.at(CONDITIONAL)}", kind,
                 *bounds_as(kind, min(a.low, b.low), max(a.high, b.high)), CONDITIONAL)
