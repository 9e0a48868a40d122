#pragma once
#include <time.h>

#define SEM_FAILED ((sem_t*)0)
