"""The campaign as a course: what each level takes for granted, and whether its code is real."""

import ctypes
import json
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import CommandTest

LEVELS = Path(__file__).resolve().parents[2] / "levels"
PACK = json.loads((LEVELS / "pack.json").read_text(encoding="utf-8"))

KEYWORDS = set("""atomic barrier binary_semaphore channel class condition critical daemon event fifo final hansen hoare id
    inheriting interrupt latch mesa monitor mutex priority queue rwlock semaphore spinlock synchronized transaction volatile weak
    _Atomic""".split())
# What a student brings from a first course in C.
KNOWN = set("if while for switch return sizeof main printf puts putchar malloc calloc free exit int void".split())


def text_of(value):
    return value if isinstance(value, str) else "\n".join(value)


def levels_in_order():
    paths = [LEVELS / path for chapter in PACK["chapters"] for path in chapter["levels"]]
    return [json.loads(path.read_text(encoding="utf-8")) for path in paths]


def core_path():
    return [level for level in levels_in_order() if level["id"] in PACK["core"]]


def constructs_in(code, is_c):
    code = re.sub(r'//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\])*"|#include.*', " ", code)
    defined = set(re.findall(r"(?m)^ *(?:(?!return|else)[\w#]+[ *]+)+(\w+)\(", code))
    called = set(re.findall(r"\b(\w+)\(", code)) - defined - KNOWN
    return called | (set(re.findall(r"\w+", code)) & ({"volatile", "_Atomic"} if is_c else KEYWORDS))


def words_explained(prose):
    """Those in code spans outside code blocks, and keywords in bold."""
    prose = re.sub(r"```(?s:.*?)```", "", prose)
    quoted, bold = ({word.lower() for span in re.findall(pattern, prose) for word in re.findall(r"\w+", span)}
                    for pattern in (r"`[^`]+`", r"\*\*[^*]+\*\*"))
    return quoted | (bold & KEYWORDS)


def unexplained(levels):
    explained, missing = set(), []
    for level in levels:
        is_c = level.get("language") == "c"
        explained |= words_explained(text_of(level["intro"]))
        needs = constructs_in(text_of(level["code"]), is_c)
        for challenge in level["challenges"]:
            explained |= words_explained(text_of(challenge.get("text", "")))
            needs |= constructs_in(text_of(challenge.get("solution", "")), is_c)
            missing += [f"{level['id']}: {word}" for word in sorted(needs) if word.lower() not in explained]
            explained |= {word.lower() for word in needs} | words_explained(text_of(challenge.get("why", "")))
        explained |= words_explained(text_of(level["lesson"]))
    return missing


class Course(unittest.TestCase):
    maxDiff = None

    def test_each_construct_is_introduced_before_it_is_needed(self):
        self.assertEqual(unexplained(levels_in_order()), [])

    def test_and_so_it_is_for_one_who_skips_the_side_rooms(self):
        self.assertEqual(unexplained(core_path()), [])

    def test_the_check_notices_a_construct_that_comes_unannounced(self):
        level = {"id": "a", "intro": "A `mutex`.", "code": "mutex m; thread T { lock(m); }", "challenges": [{}], "lesson": "`lock`"}
        self.assertEqual(unexplained([level]), ["a: lock"])

    def test_the_core_path_is_listed_in_the_order_of_the_floors(self):
        self.assertEqual([level["id"] for level in core_path()], PACK["core"])

    def test_no_level_asks_for_a_loop_before_the_core_path_has_taught_one(self):
        first = next(level["id"] for level in levels_in_order() for challenge in level["challenges"]
                     if challenge["type"] == "break" and {"livelock", "starvation"} & set(challenge["goal"]))
        self.assertGreaterEqual(PACK["core"].index(first), 10)

    def test_the_core_path_brings_in_the_parts_of_a_loop_one_at_a_time(self):
        places = [next(place for place, level in enumerate(core_path()) if word in text_of(level["intro"]))
                  for word in ("**spins**", "**fair**", "**Starvation**", "`remainder()`")]
        self.assertEqual(places, sorted(set(places)))

    def test_no_neighbours_on_the_core_path_share_a_set(self):
        path = core_path()
        shared = [(a["id"], b["id"]) for a, b in zip(path, path[1:]) if a["scene"]["set"] == b["scene"]["set"]]
        self.assertEqual(shared, [])

    def test_memory_models_come_in_the_last_third(self):
        first = next(place for place, level in enumerate(core_path()) if "memory" in level.get("machine", {}))
        self.assertGreater(first, len(PACK["core"]) * 2 / 3)

    def test_judges_are_told_nothing_and_share_no_hints(self):
        judges = [level for level in levels_in_order() if level["challenges"][0]["type"] == "judge"]
        sound = [level for level in judges if "reasons" in level["challenges"][0]]
        self.assertAlmostEqual(len(sound) / len(judges), 0.5, delta=0.1)
        hints = [text_of(hint) for level in judges for hint in level["hints"]]
        self.assertEqual(len(hints), len(set(hints)))
        self.assertEqual([level["id"] for level in judges if {"goal", "text"} & set(level["challenges"][0])], [])


class RealCode(unittest.TestCase):
    def assert_compiles(self, name, text, *command):
        with tempfile.TemporaryDirectory() as folder, self.subTest(name):
            (Path(folder) / name).write_text(text + "\n", encoding="utf-8")
            result = subprocess.run([*command, name], cwd=folder, capture_output=True, text=True)
            self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_c_levels_and_their_solutions_compile_with_cc(self):
        in_c = [level for level in levels_in_order() if level.get("language") == "c"]
        self.assertGreaterEqual(len(in_c), 11)
        for level in in_c:
            for code in [level["code"], *(each["solution"] for each in level["challenges"] if "solution" in each)]:
                self.assert_compiles(level["id"] + ".c", text_of(code), "cc", "-pthread", "-Wall", "-o", "program")

    def test_every_snippet_of_a_lesson_compiles(self):
        """tests/snippets/ID.LANGUAGE.txt declares what a snippet takes for granted, around a line `// SNIPPET`."""
        compilers = {"c": ("cc", "-pthread", "-fsyntax-only", "-Werror=implicit-function-declaration"),
                     "cpp": ("c++", "-std=c++20", "-fsyntax-only"), "java": ("javac",)}
        for level in levels_in_order():
            prose = "\n".join([text_of(level["lesson"]), *(text_of(each.get("why", "")) for each in level["challenges"])])
            for language, compiler in compilers.items():
                snippets = re.findall(rf"```{language}\n((?s:.*?))```", prose)
                if not snippets or shutil.which(compiler[0]) is None:
                    continue
                frame = (LEVELS.parent / "tests" / "snippets" / f"{level['id']}.{language}.txt").read_text(encoding="utf-8")
                self.assertEqual(frame.count("// SNIPPET"), len(snippets), level["id"])
                for snippet in snippets:
                    frame = frame.replace("// SNIPPET", snippet, 1)
                self.assert_compiles(f"{level['id']}.{language}", frame, *compiler)


def passing_repairs(level):
    """Those that `verify` holds to pass."""
    repair = level["challenges"][-1]
    yield text_of(repair["solution"])
    for sample in repair.get("must_pass", []):
        code = text_of(sample.get("code") or (level["code"] if "edits" in sample else repair["solution"]))
        for old, new in sample.get("edits", []) + sample.get("solution_edits", []):
            code = code.replace(old, new)
        yield code


def squeezed(code):
    return re.sub(r"//.*|\s", "", code)


class Advice(CommandTest):
    def test_check_takes_every_library_function_that_a_lesson_recommends(self):
        names = set()
        for level in levels_in_order():
            prose = "\n".join([text_of(level["lesson"]), *(text_of(each.get("why", "")) for each in level["challenges"])])
            names |= set(re.findall(r"`(\w+_\w+)[`(]", prose))
            names |= set(re.findall(r"(\w+)\(", "".join(re.findall(r"```c\n((?s:.*?))```", prose))))
        libc = ctypes.CDLL(None)
        names = {name for name in names if hasattr(libc, name) or name.startswith("atomic_")}
        self.assertGreater(len(names), 25)
        headers = "".join(f"#include <{name}.h>\n" for name in "pthread semaphore stdatomic stdio stdlib string unistd".split())

        def is_refused(name):
            # The arguments are wrong, but a function that is not taken is refused before they are looked at.
            done = self.run_it((0, 1, 2), "check", self.write("a.c", f"{headers}int main(void) {{ {name}(0); }}"))
            return re.search("unknown function|not supported", done.stderr) is not None

        self.assertTrue(is_refused("fork") and is_refused("no_such_function"))
        self.assertEqual(sorted(filter(is_refused, names)), [])

    def test_a_cure_that_a_lesson_prints_is_part_of_a_repair_that_passes(self):
        # One is in words, and the other replaces the code that the level is about.
        not_repairs = {"safe-state", "double-checked"}
        checked = 0
        for level in levels_in_order():
            if level["challenges"][-1]["type"] != "repair" or level["id"] in not_repairs:
                continue
            for snippet in re.findall(rf"```{level.get('language', 'text')}\n((?s:.*?))```", text_of(level["lesson"])):
                # A blank line, or a comment on its own, stands for code that is left out.
                pieces = [squeezed(piece) for piece in re.split(r"(?m)^ *(?://.*)?$", snippet)]
                self.assertTrue(any(all(piece in squeezed(code) for piece in pieces) for code in passing_repairs(level)), level["id"])
                checked += 1
        self.assertGreater(checked, 15)
