/* water.ilv. Semaphores keep no queue, and what is done under m is one step with taking it. */
bit m; byte oq, hq, o, h, bo, bh, arrived, passes;
#define BALANCED assert(bh <= 2 * bo + 2 && 2 * bo <= bh + 2)
inline bond() { if :: h >= 2 && o >= 1 -> hq = hq + 2; h = h - 2; oq++; o-- :: else -> m = 0 fi }
inline meet() {
    d_step { arrived++; if :: arrived == 3 -> arrived = 0; passes = passes + 3 :: else fi }
    d_step { passes > 0 -> passes-- }
}
active [3] proctype O() {
    d_step { !m -> m = 1; o++; bond() }
    d_step { oq > 0 -> oq-- }
    d_step { bo++; BALANCED }
    meet();
    d_step { passes == 0 -> m = 0 }
}
active [6] proctype H() {
    d_step { !m -> m = 1; h++; bond() }
    d_step { hq > 0 -> hq-- }
    d_step { bh++; BALANCED }
    meet()
}
