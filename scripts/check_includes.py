#!/usr/bin/env python3
"""Checks that each C++ file includes the standard and fmt headers whose names it uses.

Which header brings in which changes with every compiler and every fmt, so a file that builds here
by accident may not build elsewhere. A source may rely on its own header. With --fix, the missing
lines are added; clang-format then sorts them.

    scripts/check_includes.py [--fix] FILE...
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Names in std. One that is not listed is an error, so the table cannot fall behind.
STANDARD = {
    "algorithm": """adjacent_find all_of any_of binary_search clamp copy copy_if copy_n count count_if
        equal fill fill_n find find_if find_if_not for_each is_sorted lower_bound max max_element min
        min_element mismatch none_of ranges replace replace_if reverse rotate search set_intersection shuffle
        sort stable_sort transform unique upper_bound""",
    "array": "array to_array",
    "atomic": """atomic atomic_thread_fence memory_order_acq_rel memory_order_acquire
        memory_order_relaxed memory_order_release memory_order_seq_cst""",
    "bitset": "bitset",
    "bit": "bit_cast bit_ceil countl_zero countr_zero endian has_single_bit popcount",
    "cctype": "isalnum isalpha isdigit ispunct tolower toupper",
    "charconv": "from_chars",
    "chrono": "chrono chrono_literals",
    "cmath": """acos asin atan atan2 cbrt ceil copysign cos cosh exp fabs floor fmax fmin fmod hypot isfinite isnan
        ldexp lerp log log10 log2 lround pow round sin sinh sqrt tan tanh trunc""",
    "compare": "is_gt is_lt partial_ordering",
    "concepts": "integral unsigned_integral",
    "condition_variable": "condition_variable",
    "csignal": "signal",
    "cstddef": "byte ptrdiff_t size_t",
    "cstdint": "int16_t int32_t int64_t int8_t intptr_t uint16_t uint32_t uint64_t uint8_t uintmax_t uintptr_t",
    "cstdio": "fflush fprintf fputs fwrite printf puts snprintf",
    "cstdlib": "abort abs free getenv strtod strtof",
    "cstring": "memcmp memcpy memset",
    "deque": "deque",
    "exception": "exception",
    "expected": "expected unexpected",
    "filesystem": "filesystem",
    "fstream": "ifstream ios ofstream",
    "functional": "function greater hash less not_equal_to",
    "future": "async future launch",
    "initializer_list": "initializer_list",
    "istream": "istream",
    "iterator": "back_inserter distance inserter move_iterator next prev ssize",
    "limits": "numeric_limits",
    "locale": "locale",
    "map": "map multimap",
    "memory": "make_shared make_unique shared_ptr unique_ptr",
    "mutex": "adopt_lock call_once mutex once_flag scoped_lock try_to_lock unique_lock",
    "new": "bad_alloc launder",
    "numbers": "numbers",
    "numeric": "accumulate iota partial_sum",
    "optional": "nullopt optional",
    "ostream": "ostream",
    "queue": "priority_queue",
    "random": "minstd_rand mt19937 random_device",
    "ranges": "views",
    "ratio": "milli nano",
    "regex": "regex regex_match smatch sregex_iterator",
    "set": "multiset set",
    "shared_mutex": "shared_lock",
    "span": "span",
    "sstream": "istringstream ostringstream",
    "stdexcept": "logic_error runtime_error",
    "stop_token": "stop_callback stop_source stop_token",
    "string": "getline stoi stoll stoul string to_string u16string u32string u8string",
    "string_view": "string_view string_view_literals u16string_view u32string_view",
    "system_error": "errc error_code generic_category make_error_code system_category system_error",
    "thread": "jthread this_thread thread",
    "tuple": "tie tuple",
    "type_traits": "is_convertible_v is_enum_v is_same_v remove_const_t type_identity_t",
    "unordered_map": "unordered_map",
    "unordered_set": "unordered_set",
    "utility": "cmp_greater cmp_less cmp_less_equal exchange forward index_sequence make_index_sequence move pair swap unreachable",
    "variant": "get_if holds_alternative monostate variant visit",
    "vector": "vector",
}
# These come with the type that they are used on.
OVERLOADED = {"std::erase", "std::erase_if", "std::get"}
# fmt/core.h is not among them: it has lost names from one release to the next.
FMT = {"fmt/format.h": "detail format format_string print runtime", "fmt/ranges.h": "join"}
MACROS = {
    "cerrno": r"errno|EINTR",
    "cfloat": r"FLT_MAX",
    "climits": r"U?INT_M(?:AX|IN)|CHAR_BIT",
    "csignal": r"SIG_?[A-Z]{3,4}",
    "cstdint": r"(?:U?INT\d+|SIZE)_M(?:AX|IN)",
    "cstdio": r"stdout|stderr",
}

COMMENT_OR_LITERAL = re.compile(
    r"""//[^\n]*|/\*.*?\*/|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\\n])*"|(?<![0-9A-Fa-f])'(?:\\.|[^'\\\n])+'""",
    re.DOTALL)
INCLUDE = re.compile(r"^#include <(.+)>$", re.MULTILINE)


def uses(text: str) -> Iterator[tuple[int, str, str | None]]:
    """Each line and name used, with the header that declares it."""
    code = COMMENT_OR_LITERAL.sub(lambda found: " " + "\n" * found[0].count("\n"), text)
    for number, line in enumerate(code.split("\n"), 1):
        for space, name in re.findall(r"\b(std|fmt)::(\w+)", line):
            table = STANDARD if space == "std" else FMT
            if f"{space}::{name}" not in OVERLOADED:
                yield number, f"{space}::{name}", next((key for key in table if name in table[key].split()), None)
        for header, pattern in MACROS.items():
            for name in re.findall(rf"\b(?:{pattern})\b", line):
                yield number, name, header


def with_include(text: str, header: str, has_own_header: bool) -> str:
    """Standard headers have a block of their own, between the libraries' and the project's."""
    line = f"#include <{header}>\n"
    is_standard = "." not in header
    if peer := re.search(r"^#include <\w+>$" if is_standard else r"^#include <fmt/", text, re.MULTILINE):
        return text[:peer.start()] + line + text[peer.start():]
    before = r"(?:#pragma once\n|#ifn?def .*\n|//[^/].*\n|\n)*"
    own_header = r'(?:#include ".*"\n\n)?' if has_own_header else ""
    libraries = r"(?:(?:#include <.*\..*>\n)+\n)?" if is_standard else ""
    top = re.match(before + own_header + libraries, text)
    at = top.end() if top else 0
    return text[:at] + line + "\n" + text[at:]


def check(path: Path, fix: bool) -> list[str]:
    original = text = path.read_text(encoding="utf-8")
    included = set(INCLUDE.findall(text))
    own_header = path.with_suffix(".hpp")
    has_own_header = own_header != path and own_header.exists()
    if has_own_header:
        included |= set(INCLUDE.findall(own_header.read_text(encoding="utf-8")))
    problems = []
    for number, name, header in uses(original):
        if header is None:
            problems.append(f"{path}:{number}: add {name} to the table in {Path(__file__).name}")
        elif header not in included:
            included.add(header)
            if fix:
                text = with_include(text, header, has_own_header)
            else:
                problems.append(f"{path}:{number}: {name} needs <{header}>")
    if text != original:
        path.write_text(text, encoding="utf-8")
    return problems


def main() -> int:
    fix = "--fix" in sys.argv
    # Headers first, since a source may rely on what its header gains.
    paths = sorted((Path(word) for word in sys.argv[1:] if word != "--fix"), key=lambda path: path.suffix != ".hpp")
    problems = [problem for path in paths for problem in check(path, fix)]
    for problem in problems:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
