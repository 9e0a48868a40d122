#pragma once
#include <stddef.h>

#define omp_sched_static 1
#define omp_sched_dynamic 2
#define omp_sched_guided 3
#define omp_sched_auto 4
