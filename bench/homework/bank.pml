/* bank.ilv. What is done under both locks is one step with taking the second. */
#define N 8
byte bal[N] = 100, done; bit m[N];
active [N] proctype W() {
    byte r, lo = (_pid == N - 1 -> 0 : _pid), hi = (_pid == N - 1 -> _pid : _pid + 1);
    do
    :: d_step { r < 2 && !m[lo] -> m[lo] = 1 }
       d_step { !m[hi] -> bal[_pid] = bal[_pid] - 10; bal[(_pid + 1) % N] = bal[(_pid + 1) % N] + 10 }
       d_step { m[lo] = 0; r++ }
    :: atomic { r == 2 -> done++; assert(done < N || bal[0] == 100); break }
    od
}
