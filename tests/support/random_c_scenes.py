"""Passages that set something up, use it among random statements, and clear it away."""

from random_c_statements import Statements, braced, indented
from random_c_types import (ASSIGNMENT, BOOL, COMPARISONS, INT, INTEGERS, LEVELS, ULONG, Array, Pointer, Struct, Value, any_value, combine,
                            constant, is_integer, is_number)


class Scenes(Statements):
    def small(self, low, high):
        return combine("+", self.index(high - low + 1, 1), constant(low)).text

    def fill(self, name, lengths, kind):
        """A line that sets every item of an array that is not yet in scope."""
        heads = ""
        with self.scope(rounds=self.rounds * 5 ** len(lengths)):
            for length in lengths:
                i = self.fresh("i")
                heads, name = f"{heads}for (int {i} = 0; {i} < {length}; {i}++) ", f"{name}[{i}]"
                self.add(i, INT, private=True, fixed=True, bounds=(0, 9))
            return f"{heads}{name} = {self.value_for(kind, 2 if len(lengths) == 1 else 1)};"

    def variable_array(self):
        name, item = self.fresh("a"), self.pick(self.number_type(), self.number_type(), *self.structs)
        lengths = [self.fresh("n") for _ in range(self.pick(1, 1, 2) if is_number(item) else 1)]
        least, kind = self.between(1, 3), item
        lines = [f"int {', '.join(f'{n} = {self.small(least, 4)}' for n in lengths)}; "
                 f"{self.spell(item, name + ''.join(f'[{n}]' for n in lengths))};", self.fill(name, lengths, item)]
        for _ in lengths:
            kind = Array(kind, least, True)
        self.add(name, kind)
        last = self.part_of(any_value(name + "".join(f"[{n} - 1]" for n in lengths), item), 0)
        return lines + [self.printf([any_value(f"sizeof {name}", ULONG), any_value(f"sizeof {name}[0]", ULONG), last])]

    def heap_array(self):
        name, item, length = self.fresh("h"), self.pick(self.number_type(), self.number_type(), *self.structs), self.between(1, 4)
        size, pointer = self.pick(f"sizeof *{name}", f"sizeof({self.spell(item)})"), Pointer(item, length)
        if is_number(item) and self.chance(0.4):
            lines = [f"{self.spell(pointer, name)} = calloc({length}, {size});"]
        else:
            cast = self.pick("", f"({self.spell(pointer)})")
            lines = [f"{self.spell(pointer, name)} = {cast}malloc({length} * {size}); {self.fill(name, [length], item)}"]
        if self.chance(0.5):
            resized = self.between(1, 5)
            added = [f"{name}[{i}] = {self.value_for(item, 0)};" for i in range(length, resized)]
            lines.append(" ".join([f"{name} = realloc({name}, {resized} * {size});", *added]))
            pointer = Pointer(item, resized)
        with self.scope():
            self.add(name, pointer, fixed=True)
            return lines + braced("", self.block(exits=[])) + [f"{self.dump(any_value(name, pointer))} free({name});"]

    def linked_list(self):
        tag, head, p, link, i = (self.fresh(prefix) for prefix in ("node", "head", "p", "link", "i"))
        key, extra, count = self.pick(*INTEGERS), self.pick(self.number_type(), *self.structs), self.between(2, 5)
        members = [f"{self.spell(key, 'key')};", f"{self.spell(extra, 'extra')};", f"struct {tag} *next;"]
        self.random.shuffle(members)
        lines = [f"struct {tag} {{ {' '.join(members)} }} *{head} = NULL, **{link}, *{p};"]
        with self.scope(rounds=self.rounds * count):
            self.add(i, INT, private=True, fixed=True, bounds=(0, count - 1))
            goes_on = self.pick("0", f"*{link}", f"*{link} && (*{link})->key {self.pick(*COMPARISONS)} {p}->key")
            lines += braced(f"for (int {i} = 0; {i} < {count}; {i}++)", [
                f"{p} = malloc(sizeof *{p}); {p}->key = {self.value_for(key, 2)}; {p}->extra = {self.value_for(extra, 1)};",
                f"for ({link} = &{head}; {goes_on}; {link} = &(*{link})->next) {{}}",
                f"{p}->next = *{link}; *{link} = {p};"])
        with self.scope(rounds=self.rounds * count):
            self.add(f"{p}->key", key)
            self.add(f"{p}->extra", extra)
            if self.chance(0.5):
                lines.append(f"for ({link} = &{head}; ({p} = *{link}) != NULL;) if ({self.condition(1).text}) "
                             f"{{ *{link} = {p}->next; free({p}); }} else {link} = &{p}->next;")
            seen = [any_value(f"{p}->key", key), self.part_of(any_value(f"{p}->extra", extra), 0)]
            body = [*self.block(1, exits=[]), f"{self.printf(seen)} {head} = {p}->next; free({p});"]
        return lines + braced(f"while (({p} = {head}))", body)

    def union(self):
        name, members = self.fresh("u"), [(self.fresh("m"), self.pick(self.number_type(), self.object_type())) for _ in range(3)]
        member, kind = self.pick(*members)
        start = ("" if member == members[0][0] else f".{member} = ") + self.initialiser(kind, 1)
        lines = [f"union {{ {' '.join(self.spell(kind, member) + ';' for member, kind in members)} }} {name} = {{{start}}}, {name}_copy;",
                 f"{name}_copy = {name}; {self.dump(any_value(f'{name}_copy.{member}', kind))}"]
        for member, kind in members:
            if isinstance(kind, Struct) or is_number(kind):
                with self.scope():
                    lines.append(f"{name}.{member} = {self.value_for(kind, 1)};")
                    self.add(f"{name}.{member}", kind)
                    lines += [f"{self.effect().text}; {self.dump(any_value(f'{name}.{member}', kind))}"]
        return lines + [self.printf([any_value(f"sizeof {name}", ULONG)])]

    def strings(self):
        s, size, longest = self.fresh("s"), self.between(16, 32), self.between(1, 8)
        lines = [f"char {s}[{size}] = {self.string(longest)};"]
        for _ in range(self.between(2, 4)):
            n = self.between(1, 6)
            text, letter = self.string(n), self.pick("'a'", "'b'", "'x'", "'1'", "' '")
            # Each with the greatest length that it can leave.
            edits = [(f"strcpy({s}, {text});", n), (f"strcat({s}, {text});", longest + n),
                     (f"strncat({s}, {text}, {self.index(5, 1).text});", longest + n),
                     (f"strncpy({s}, {text}, {self.index(8, 1).text});", size - 1),
                     (f"memmove({s} + 1, {s}, strlen({s}) + 1);", longest + 1), (f"memset({s}, {letter}, strlen({s}) / 2);", longest),
                     (f"{{ char *t = strdup({s}); strcat(strcpy({s}, {text}), t); free(t); }}", longest + n),
                     (f"for (char *t = {s}; *t; t++) if (*t >= 'a') *t -= 'a' - 'A';", longest),
                     (f'printf("%d ", snprintf({s}, {self.between(1, size)}, {self.format([self.expression(1)])}));', size - 1)]
            edit, longest = self.pick(*(pair for pair in edits + edits[-1:] if pair[1] < size))
            other, op = self.string(self.between(0, 2)), self.pick(*COMPARISONS)
            search = self.pick(f"strchr({s}, {letter})", f"strrchr({s}, {letter})", f"strstr({s}, {other})", f"strpbrk({s}, {other})",
                               f"(char *)memchr({s}, {letter}, {size})")
            question = self.pick(f"strlen({s})", f"strspn({s}, {text})", f"strcspn({s}, {other})", f"strcmp({s}, {text}) {op} 0",
                                 f"strncmp({s}, {text}, 2) {op} 0", f"memcmp({s}, {text}, {n}) {op} 0", f"{search} ? {search} - {s} : -1")
            lines.append(f'{edit} printf("[%{self.pick("", "", "12", "-9", ".5")}s] %d\\n", {s}, (int)({question}));')
            self.work += 60 * self.rounds
        return lines

    def memory(self):
        path = self.find(lambda path: isinstance(path.type, Array) and path.type.length > 1)
        if not path:
            return None
        kind, array, name = path.type, self.place(path, 0), self.fresh("c")
        moved, item = self.between(1, kind.length - 1), f"sizeof({self.spell(kind.item)})"
        ends = [f"{array.text} + {self.between(0, kind.length - moved)}" for _ in range(2)]
        edit = f"memmove({ends[0]}, {ends[1]}, {moved} * {item});"
        if is_integer(kind.item) and kind.item != BOOL and self.chance(0.5):
            edit = f"memset({ends[0]}, {self.between(0, 300)}, {self.index(moved * kind.item.bits // 8 + 1, 1).text});"
        self.add(name, kind)
        return [f"{self.spell(kind, name)}; {edit} memcpy({name}, {array.text}, sizeof {name});", self.dump(any_value(name, kind))]

    def atomics(self):
        name, kind, sync = self.fresh("t"), self.pick(*INTEGERS), self.chance(0.4)
        # __sync builtins may overflow only where the type wraps by definition.
        wraps = not sync or not kind.signed
        spelled = kind.name if sync else self.pick(f"_Atomic {kind.name}", f"_Atomic({kind.name})", "atomic_" + kind.name.replace(
            "unsigned ", "u").replace("unsigned", "uint").replace("signed ", "s").replace("long long", "llong"))
        lines = [f"{spelled} {name} = {self.between(0, 20)}; {kind.name} {name}_seen = {self.between(0, 20)}; long long {name}_got;"]
        for _ in range(self.between(2, 4)):
            operand = self.cast(self.integer(1) if wraps else self.within(self.integer(1), 0, 15), kind).text
            op = self.pick("add", "sub", "and", "or", "xor")
            order = "memory_order_" + self.pick("relaxed", "acquire", "release", "acq_rel", "seq_cst")
            if sync:
                calls = [f"__sync_fetch_and_{op}(&{name}, {operand})", f"__sync_{op}_and_fetch(&{name}, {operand})",
                         f"__sync_{self.pick('val', 'bool')}_compare_and_swap(&{name}, {name}_seen, {operand})",
                         f"__sync_lock_test_and_set(&{name}, 1)", f"__sync_synchronize(), __sync_lock_release(&{name}), 0"]
            else:
                calls = [f"atomic_fetch_{op}(&{name}, {operand})", f"atomic_fetch_{op}_explicit(&{name}, {operand}, {order})",
                         f"atomic_exchange(&{name}, {operand})", f"atomic_compare_exchange_strong(&{name}, &{name}_seen, {operand})",
                         f"atomic_store(&{name}, {operand}), atomic_thread_fence({order}), atomic_load(&{name})",
                         # Clang 14 cannot use the value of an assignment to an atomic.
                         f"{name} {self.pick('', '^', '|', '&')}= {operand}, 0"]
                if not kind.signed:
                    calls += [self.pick(f"{name}++", f"--{name}", f"{name} += {operand}, 0")]
            after = self.printf([any_value(name if sync else self.pick(name, f"atomic_load(&{name})"), kind),
                                 any_value(f"{name}_seen", kind)])
            lines.append(f'{name}_got = ({self.pick(*calls)}); printf("%lld ", {name}_got); {after}'
                         + self.pick("", f" {name}_seen = {name};"))
        return lines

    def preprocessor_test(self, depth):
        if not depth:
            macro = self.pick("SHOW", "GLUE", "ABSENT", *(value.text for value in self.constants))
            return self.pick(constant(self.between(0, 9)), Value(self.pick(f"defined({macro})", f"defined {macro}", "ABSENT"), INT),
                             Value(self.pick("-1", "1u", "'a'", "0x10L", "LEVEL"), INT))
        op = self.pick("+", "-", "*", "&", "|", "^", "&&", "||", *COMPARISONS)
        a, b = self.preprocessor_test(depth - 1), self.preprocessor_test(self.between(0, depth - 1))
        return Value(f"{a.at(LEVELS[op])} {op} {b.at(LEVELS[op] + 1)}", INT, level=LEVELS[op])

    def conditional_compilation(self):
        tests = [self.preprocessor_test(2).at(ASSIGNMENT) for _ in range(2)]
        heads = [self.pick(f"#if {tests[0]}", f"#if {tests[0]}", "#ifdef LEVEL", "#ifndef GLUE"), self.pick("#else", f"#elif {tests[1]}")]
        return [line for head in heads for line in (head, *indented(self.assignment()))] + ["#endif"]
