#pragma once
#include <stddef.h>

// With the constants of <sys/sem.h>, <sys/shm.h> and <sys/msg.h>.
#define IPC_PRIVATE 0
#define IPC_CREAT 01000
#define IPC_EXCL 02000
#define IPC_NOWAIT 04000
#define IPC_RMID 0
#define IPC_SET 1
#define IPC_STAT 2
#define GETPID 11
#define GETVAL 12
#define GETALL 13
#define GETNCNT 14
#define GETZCNT 15
#define SETVAL 16
#define SETALL 17
#define SEM_UNDO 0x1000
#define SHM_RDONLY 010000
#define SHM_R 0400
#define SHM_W 0200
#define MSG_NOERROR 010000
