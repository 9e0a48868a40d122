/* readers_writers.ilv. Semaphores keep no queue, and work under m is merged wherever it cannot block. */
bit m, w, writing; byte rc, reading;
active [3] proctype Writer() {
    do
    :: d_step { !w -> w = 1 }
       d_step { assert(!writing && reading == 0); writing = 1 }
inside: d_step { writing = 0; w = 0 }
    od
}
active [5] proctype Reader() {
    do
    :: d_step { !m -> m = 1; rc++ }
       d_step { rc > 1 || !w -> w = 1; m = 0 }
       d_step { assert(!writing); reading++ }
       reading--;
       d_step { !m -> rc--; w = (rc > 0) }
    od
}
#ifdef LIVENESS
ltl served { [] <> Writer[0]@inside }
#endif
