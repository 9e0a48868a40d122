#pragma once
#include <stddef.h>

#define ISIG 01
#define ICANON 02
#define ECHO 010
#define VTIME 5
#define VMIN 6
#define NCCS 32
#define TCSANOW 0
#define TCSADRAIN 1
#define TCSAFLUSH 2
#define TCIFLUSH 0
#define TCOFLUSH 1
#define TCIOFLUSH 2
