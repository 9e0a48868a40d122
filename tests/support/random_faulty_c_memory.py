"""Parts of random threaded programs that make, hand over and give up memory."""

from random_faulty_c_part import Draw, Part, holds


@holds(use_after_free="error", double_free="error", free_races_with_use="error")
def parcel(draw: Draw) -> Part:
    # A checker that follows pointers by their type would lose most of these.
    box, put, get = draw.pick(
        ("int *box", "box = block;", "block = box;"),
        ("unsigned char box[24]", "memcpy(box + 8, &block, sizeof block);", "memcpy(&block, box + 8, sizeof block);"),
        ("unsigned char box[24]", "memcpy(box + 3, &block, sizeof block);", "memmove(&block, box + 3, sizeof block);"),
        ("char box[8]", "for (int i = 0; i < 8; i++) box[i] = ((char *)&block)[i];", "memcpy(&block, box, 8);"),
        ("union { int *pointer; long bits; } box", "box.pointer = block;", "block = (int *)box.bits;"),
        ("uintptr_t box", "box = (uintptr_t)block;", "block = (int *)box;"),
        ("uintptr_t box", "box = (uintptr_t)block | 1;", "block = (int *)(box & ~(uintptr_t)1);"),
        ("uintptr_t box", "box = ~(uintptr_t)block;", "block = (int *)~box;"),
        ("int *box", "box = block + 2;", "block = box - 2;"))
    use = draw.use("block[1]")
    finish = draw.unless("use_after_free", f"{use} free(block);", f"free(block); {use}", "free(block); block[1] = 0;",
                         f"free(realloc(block, 4096)); {use}")
    late = draw.unless("free_races_with_use", "", use, "block[0] = 1;")
    return Part(
        shared="static $box;\nstatic sem_t box_full;",
        before="sem_init(&box_full, 0, 0);",
        work="""
            int *block;
            if (id == $sender) {
                block = $make;
                block[1] = 5;
                $put
                sem_post(&box_full);
                $late
            } else if (id == !$sender) {
                sem_wait(&box_full);
                $get
                $finish
            }""",
        after=draw.unless("double_free", "", f"int *block;\n{get}\nfree(block);"),
    ).filled(box=box, put=put, get=get, finish=finish, late=late, sender=draw.pick(0, 1),
             make=draw.pick("malloc(2 * sizeof *block)", "calloc(2, sizeof *block)", "realloc(malloc(1), 8)"))


@holds(unwritten_heap="error")
def queue(draw: Draw) -> Part:
    return Part(
        shared="""
            static int *ring[$size], ring_in, ring_out;
            static pthread_mutex_t ring_lock = PTHREAD_MUTEX_INITIALIZER;
            static pthread_cond_t ring_changed = PTHREAD_COND_INITIALIZER;""",
        work="""
            for (int round = 0; round < (id ? 1 : THREADS - 1); round++) {
                int *item = id ? malloc(2 * sizeof *item) : NULL;
                if (id) { $fill }
                pthread_mutex_lock(&ring_lock);
                while (ring_in - ring_out == (id ? $size : 0)) pthread_cond_wait(&ring_changed, &ring_lock);
                if (id) ring[ring_in++ % $size] = item;
                else item = ring[ring_out++ % $size];
                pthread_cond_broadcast(&ring_changed);
                pthread_mutex_unlock(&ring_lock);
                if (!id) { $use free(item); }
            }""",
    ).filled(size=draw.pick(1, 2), use=draw.use("item[1]"),
             fill=draw.unless("unwritten_heap", draw.pick("item[1] = id;", "memset(item, 0, 8);"),
                              "item[0] = id;", "memset(item, 0, 4);", "item[1] += id;", "item[0] = id; item = realloc(item, 12);"))


@holds(push_without_compare="assertion")
def stack(draw: Draw) -> Part:
    push = f"while (!atomic_compare_exchange_{draw.pick('weak', 'strong')}(&top, &node->next, node)) {{}}"
    return Part(
        shared="struct node { int value; struct node *next; };\nstatic _Atomic(struct node *) top;",
        work="struct node *node = malloc(sizeof *node);\nnode->value = 1 << id;\nnode->next = $load;\n$push",
        after="""
            int all = 0;
            for (struct node *node = top, *next; node; node = next) { next = node->next; all |= node->value; free(node); }
            assert(all == (1 << THREADS) - 1);""",
    ).filled(load=draw.pick("atomic_load(&top)", "top"), push=draw.unless("push_without_compare", push, "atomic_store(&top, node);"))


@holds(heap_overflow="error", stack_overflow="error", global_overflow="error")
def slices(draw: Draw) -> Part:
    places = {"heap_overflow": "slice_heap", "stack_overflow": "slice_stack", "global_overflow": "slice_global"}
    place = places.get(draw.fault or "")
    return Part(
        shared="static $type slice_global[THREADS * $each] = {1}, *slice_heap, *slice_stack;",
        before="$type on_stack[THREADS * $each];\nslice_stack = on_stack;\nslice_heap = malloc(sizeof on_stack);",
        work="int count = $each$extra;\n$type *mine = $place + id * $each;\n$fill",
        after="assert($place[THREADS * $each - 1] == 0);\nfree(slice_heap);",
    ).filled(type=draw.pick("char", "short", "int", "double"), each=draw.pick(1, 2, 3), place=place or draw.pick(*places.values()),
             extra=" + (id == THREADS - 1)" if place else "",
             fill=draw.pick("for (int i = 0; i < count; i++) mine[i] = 0;", "memset(mine, 0, count * sizeof *mine);"))


@holds(use_after_scope="error", unwritten_local="error", result_never_returned="error")
def own_values(draw: Draw) -> Part:
    use = draw.use("*kept")
    return Part(
        shared="static int doubled(int n) { if (n != 1) return 2 * n; $last }",
        work="""
            $type value, *kept;
            $skip value = doubled(id);
            {
                $type inner = value;
                kept = &inner;
                $use
            }
            $late""",
    ).filled(type=draw.pick("char", "int", "long"), last=draw.unless("result_never_returned", "return 2;", ""), use=use,
             skip=draw.unless("unwritten_local", "if (id >= 0)", "if (id != 0)", "if (id != 1)"),
             late=draw.unless("use_after_scope", "", use, "*kept = 0;"))


@holds(unwritten_member="error")
def records(draw: Draw) -> Part:
    return Part(
        shared="""
            struct record { char tag; $type number; char spare; };
            static struct record filed[THREADS];
            static struct record same(struct record record) { return record; }""",
        work="struct record own;\nown.tag = 'a';\n${skip}own.number = id;\n$copy",
        after="for (int i = 0; i < THREADS; i++) { $use }",
    ).filled(type=draw.pick("short", "int", "long"), skip=draw.unless("unwritten_member", "", "if (id != 1) "),
             use=draw.use("filed[i].number"),
             copy=draw.pick("filed[id] = own;", "filed[id] = same(own);", "memcpy(&filed[id], &own, sizeof own);",
                            "for (size_t i = 0; i < sizeof own; i++) ((char *)&filed[id])[i] = ((char *)&own)[i];"))


@holds(overlapping_copy="error", no_room_for_terminator="error")
def text(draw: Draw) -> Part:
    return Part(
        shared="static char *names[THREADS];",
        work="""
            char line[32];
            snprintf(line, sizeof line, "$word %d", id);
            size_t length = strlen(line);
            $shift
            char *name = names[id] = malloc(strlen(line)$room);
            $copy""",
        after="assert(strcmp(names[0], names[1]) < 0);\nfor (int i = 0; i < THREADS; i++) { puts(names[i]); free(names[i]); }",
    ).filled(word=draw.pick("worker", "a long name"), room=draw.unless("no_room_for_terminator", " + 1", ""),
             shift=draw.unless("overlapping_copy", "memmove(line, line + 1, length);",
                               "memcpy(line, line + 1, length);", "strcpy(line, line + 1);"),
             copy=draw.pick("strcpy(name, line);", 'sprintf(name, "%s", line);', "*name = 0; strcat(name, line);",
                            "strncpy(name, line, length);"))


@holds(read_before_join="data_race", result_on_dead_stack="error")
def helpers(draw: Draw) -> Part:
    result = draw.unless("result_on_dead_stack", draw.pick("job", "memcpy(malloc(sizeof *job), job, sizeof *job)"), "&copy")
    join, use = "pthread_join(helper, &result);", draw.use("job->answer")
    return Part(
        shared="""
            struct job { char question; int answer; };
            static void *help(void *argument) {
                struct job *job = argument;
                job->answer = job->question + 1;
                struct job copy = *job, *result = $result;
                $leave
            }""",
        work="""
            for (int round = 0; id == $boss && round < $rounds; round++) {
                pthread_t helper;
                void *result;
                struct job *job = calloc(1, sizeof *job);
                job->question = round;
                pthread_create(&helper, NULL, help, job);
                $collect
                assert(((struct job *)result)->answer == round + 1);
                $release
                free(job);
            }""",
    ).filled(result=result, leave=draw.pick("return result;", "pthread_exit(result);"), boss=draw.pick(0, 1), rounds=draw.pick(1, 2),
             collect=draw.unless("read_before_join", f"{join} {use}", f"{use} {join}"),
             release="free(result);" if "malloc" in result else "")


RECIPES = [parcel, queue, stack, slices, own_values, records, text, helpers]
