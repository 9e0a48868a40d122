"""Parts of random threaded programs in which threads wait for each other or take turns."""

from random_faulty_c_part import Draw, Part, holds


def exclusion(draw: Draw, name: str) -> dict[str, str]:
    """One of the things that can serve as a lock."""
    kind, make, lock, unlock, destroy = draw.pick(
        ("pthread_mutex_t", "pthread_mutex_init(@, NULL)", "pthread_mutex_lock(@)", "pthread_mutex_unlock(@)", "pthread_mutex_destroy(@)"),
        ("pthread_mutex_t", "pthread_mutex_init(@, NULL)", "while (pthread_mutex_trylock(@)) sched_yield()", "pthread_mutex_unlock(@)", ""),
        ("pthread_spinlock_t", "pthread_spin_init(@, 0)", "pthread_spin_lock(@)", "pthread_spin_unlock(@)", "pthread_spin_destroy(@)"),
        ("sem_t", "sem_init(@, 0, 1)", "sem_wait(@)", "sem_post(@)", "sem_destroy(@)"),
        ("atomic_flag", "atomic_flag_clear(@)", "while (atomic_flag_test_and_set(@)) sched_yield()", "atomic_flag_clear(@)", ""),
        ("atomic_int", "atomic_init(@, 0)", "while (atomic_exchange(@, 1)) sched_yield()", "atomic_store(@, 0)", ""))
    calls = {"make": make, "lock": lock, "unlock": unlock, "destroy": destroy}
    return {"kind": kind} | {role: call and call.replace("@", name) + ";" for role, call in calls.items()}


@holds(missing_lock="data_race", wrong_lock="data_race")
def counter(draw: Draw) -> Part:
    which = draw.unless("wrong_lock", "0", "id % 2")
    guard = exclusion(draw, "&count_locks[which]")
    skip = draw.unless("missing_lock", "", "if (id != 0) ", "if (id != THREADS - 1) ", "if (0) ")
    return Part(
        shared="static $kind count_locks[2];\nstatic $type count;",
        before="for (int which = 0; which < 2; which++) { $make }",
        work="""
            int which = $which;
            for (int round = 0; round < $rounds; round++) {
                $skip$lock
                $add
                $skip$unlock
            }""",
        after="assert(count == THREADS * $rounds);\nfor (int which = 0; which < 2; which++) { $destroy }",
    ).filled(**guard, which=which, skip=skip, rounds=draw.pick(1, 1, 2), type=draw.pick("char", "short", "int", "long", "double"),
             add=draw.pick("count++;", "count += 1;", "long old = count; count = old + 1;"))


@holds(opposite_lock_order="deadlock", unlock_by_stranger="error")
def accounts(draw: Draw) -> Part:
    return Part(
        shared="static struct { pthread_mutex_t lock; int balance; } bank[2] = {{$zero, $sum}, {$zero, 0}};\n"
               "static pthread_mutex_t bank_door = $zero;",
        before="pthread_mutex_lock(&bank_door);",
        work="""
            int from = id % 2, first = $first;
            pthread_mutex_lock(&bank[first].lock);
            pthread_mutex_lock(&bank[!first].lock);
            bank[from].balance -= id + 1;
            bank[!from].balance += id + 1;
            pthread_mutex_unlock(&bank[$out].lock);
            pthread_mutex_unlock(&bank[!$out].lock);
            $stranger""",
        after="assert(bank[0].balance + bank[1].balance == $sum);\n$owner",
    ).filled(zero="PTHREAD_MUTEX_INITIALIZER", sum=draw.pick(5, 100), out=draw.pick(0, 1),
             first=draw.unless("opposite_lock_order", draw.pick("0", "1"), "from"),
             stranger=draw.unless("unlock_by_stranger", "", "if (id == 1) pthread_mutex_unlock(&bank_door);"),
             owner=draw.unless("unlock_by_stranger", "pthread_mutex_unlock(&bank_door);", ""))


@holds(write_under_read_lock="data_race")
def table(draw: Draw) -> Part:
    return Part(
        shared="static pthread_rwlock_t table_lock = PTHREAD_RWLOCK_INITIALIZER;\nstatic int table[$size];",
        work="""
            if (id == $writer) {
                pthread_rwlock_$mode(&table_lock);
                $write
            } else {
                pthread_rwlock_rdlock(&table_lock);
                $use
            }
            pthread_rwlock_unlock(&table_lock);""",
        after="pthread_rwlock_destroy(&table_lock);",
    ).filled(size=draw.pick(2, 5), writer=draw.pick(0, 1), mode=draw.unless("write_under_read_lock", "wrlock", "rdlock"),
             write=draw.pick("table[1] = 7;", "memset(table, 1, sizeof table);", "table[0]++; table[1]--;"), use=draw.use("table[1]"))


@holds(missing_barrier="data_race")
def phases(draw: Draw) -> Part:
    wait = "if (pthread_barrier_wait(&phase_end) == PTHREAD_BARRIER_SERIAL_THREAD) atomic_fetch_add(&phase_leaders, 1);"
    return Part(
        shared="static pthread_barrier_t phase_end;\nstatic $type cells[THREADS];\nstatic atomic_int phase_leaders;",
        before="pthread_barrier_init(&phase_end, NULL, THREADS);",
        work="cells[id] = id + 1;\n$wait\nint next = cells[(id + 1) % THREADS];\n$again\ncells[id] = next;",
        after="assert(cells[0] == 2 && phase_leaders == 2);\npthread_barrier_destroy(&phase_end);",
    ).filled(type=draw.pick("char", "int", "long"), wait=wait, again=draw.unless("missing_barrier", wait, ""))


@holds(published_too_soon="data_race")
def message(draw: Draw) -> Part:
    publish, wait = draw.pick(
        ("atomic_store(&sent, 1);", "int seen;\ndo { seen = atomic_load(&sent); sched_yield(); } while (!seen);"),
        ("sent = 1;", "while (!sent) usleep(100);"),
        ("sent++;", "int one = 1;\nwhile (!atomic_compare_exchange_strong(&sent, &one, 2)) { one = 1; sched_yield(); }"),
        ("sem_post(&sent_signal);", "sem_wait(&sent_signal);"))
    write = draw.pick("letter.number = 42;", "letter = (struct letter){'a', 42};")
    return Part(
        shared="static struct letter { char tag; long number; } letter;\nstatic atomic_int sent;\nstatic sem_t sent_signal;",
        before="sem_init(&sent_signal, 0, 0);",
        work="if (id == $sender) { $send }\nif (id == !$sender) { $wait $use }",
    ).filled(sender=draw.pick(0, 1), send=draw.unless("published_too_soon", f"{write} {publish}", f"{publish} {write}"),
             wait=wait.replace("\n", " "), use=draw.use("letter.number"))


@holds(wait_not_rechecked="assertion")
def gate(draw: Draw) -> Part:
    wake, unlock = "pthread_cond_broadcast(&gate_opened);", "pthread_mutex_unlock(&gate_lock);"
    return Part(
        shared="static pthread_mutex_t gate_lock;\nstatic pthread_cond_t gate_opened;\nstatic int gate_turn;",
        before=draw.pick("", "pthread_mutex_init(&gate_lock, NULL);\npthread_cond_init(&gate_opened, NULL);"),
        work="""
            pthread_mutex_lock(&gate_lock);
            $test (gate_turn != $turn) pthread_cond_wait(&gate_opened, &gate_lock);
            assert(gate_turn == $turn);
            gate_turn++;
            $leave""",
        after="pthread_cond_destroy(&gate_opened);",
    ).filled(test=draw.unless("wait_not_rechecked", "while", "if"), turn=draw.pick("id", "THREADS - 1 - id"),
             leave=draw.pick(f"{wake} {unlock}", f"{unlock} {wake}"))


@holds(object_never_initialised="error", object_destroyed="error")
def heap_object(draw: Draw) -> Part:
    kind, make, use, destroy = draw.pick(
        ("pthread_mutex_t", "pthread_mutex_init(@, NULL);", "pthread_mutex_lock(@); pthread_mutex_unlock(@);", "pthread_mutex_destroy(@);"),
        ("sem_t", "sem_init(@, 0, 0);", "sem_post(@); sem_trywait(@);", "sem_destroy(@);"))
    make = draw.unless("object_destroyed", draw.unless("object_never_initialised", make, ""), f"{make} {destroy}")
    make, use, destroy = (text.replace("@", "&holder->object") for text in (make, use, destroy))
    return Part(
        shared="static struct { char tag; $kind object; } *holder;",
        before="holder = malloc(sizeof *holder);\n$make",
        work="if (id == $user) { $use }",
        after="$destroy\nfree(holder);",
    ).filled(kind=kind, make=make, use=use, destroy=destroy, user=draw.pick(0, 1))


@holds(home_made_once="data_race")
def once(draw: Draw) -> Part:
    return Part(
        shared="""
            static pthread_once_t settings_once = PTHREAD_ONCE_INIT;
            static int settings;
            static pthread_key_t own_key;
            static _Thread_local int own_count = $start;
            static void load_settings(void) { settings += $start; }""",
        before="pthread_key_create(&own_key, NULL);",
        work="""
            $load
            assert(!pthread_getspecific(own_key));
            pthread_setspecific(own_key, &own_count);
            *(int *)pthread_getspecific(own_key) += settings + id;
            assert(own_count == 2 * $start + id);""",
        after="pthread_key_delete(own_key);",
    ).filled(start=draw.pick(1, 9),
             load=draw.unless("home_made_once", "pthread_once(&settings_once, load_settings);", "if (!settings) load_settings();"))


@holds(shared_seed="data_race")
def dice(draw: Draw) -> Part:
    return Part(
        shared="static unsigned seeds[THREADS] = {$seed};",
        work="int roll = rand_r(&seeds[$which]) % 2;\nassert(roll == 0 || roll == 1);",
    ).filled(seed=draw.pick(1, 77), which=draw.unless("shared_seed", "id", "0"))


RECIPES = [counter, accounts, table, phases, message, gate, heap_object, once, dice]
