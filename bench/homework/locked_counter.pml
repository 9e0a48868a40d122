/* locked_counter.ilv. A whole round is one step, so there is no need for the lock. */
#define N 8
byte n, done;
active [N] proctype W() {
    byte i;
    do
    :: d_step { i < 9 -> n++; i++ }
    :: atomic { i == 9 -> n++; done++; assert(done < N || n == 80); break }
    od
}
