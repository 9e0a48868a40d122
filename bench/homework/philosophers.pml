/* philosophers.ilv. Taking the second fork, eating and putting both down are one step. */
#define N 16
bit f[N];
active [N] proctype P() {
    do
    :: d_step { !f[_pid] -> f[_pid] = 1 }
hungry: d_step { !f[(_pid + 1) % N] -> f[_pid] = 0 }
    od
}
#ifdef LIVENESS
ltl served { [] <> P[0]@hungry && [] <> !P[0]@hungry }
#endif
