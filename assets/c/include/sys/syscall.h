#pragma once

#define SYS_read 0
#define SYS_write 1
#define SYS_sched_yield 24
#define SYS_getpid 39
#define SYS_gettid 186
#define SYS_futex 202
#define __NR_gettid 186
#define __NR_futex 202
