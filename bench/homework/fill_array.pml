/* fill_array.ilv */
#define N 4
byte a[200], done;
active [N] proctype W() {
    byte i = _pid * 50;
    do
    :: d_step { i < _pid * 50 + 49 -> a[i] = i; i++ }
    :: atomic { i == _pid * 50 + 49 -> a[i] = i; done++; assert(done < N || a[199] == 199); break }
    od
}
