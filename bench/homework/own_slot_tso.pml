/* own_slot_tso.ilv. A buffer holds consecutive values, so its length says all; a load and its store are one step. */
#define N 5
byte count[N];
active [N] proctype W() {
    byte i, buffered;
    do
    :: d_step { i < 5 -> i++; buffered++ }
    :: d_step { buffered > 0 -> count[_pid] = i - buffered + 1; buffered--; assert(i < 5 || buffered > 0 || count[_pid] == 5) }
    :: i == 5 && buffered == 0 -> break
    od
}
