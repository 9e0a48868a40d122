/* producers_consumers.ilv. Semaphores keep no queue, and what is done under m is one step with the signals. */
#define S 4
byte buf[S], put, got, sum, vacant = S, filled, done;
active [3] proctype P() {
    byte i;
    do
    :: d_step { i < 4 && vacant > 0 -> vacant-- }
       d_step { buf[put] = _pid * 4 + i; put = (put + 1) % S; filled++; i++ }
    :: i == 4 -> break
    od
}
active [3] proctype C() {
    byte i;
    do
    :: d_step { i < 4 && filled > 0 -> filled-- }
       d_step { sum = sum + buf[got]; got = (got + 1) % S; vacant++; i++ }
    :: atomic { i == 4 -> done++; assert(done < 3 || sum == 66); break }
    od
}
