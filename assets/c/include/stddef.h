#pragma once

// Nearly every header includes this one, so it also has what programs expect to find anywhere.
#define NULL ((void*)0)
#define offsetof(type, member) __builtin_offsetof(type, member)
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define __GLIBC__ 2
#define __GLIBC_MINOR__ 36
