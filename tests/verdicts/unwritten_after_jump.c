// expect: error
// The jump passes the starting value.

int kind = 2;
int main(void) {
    switch (kind) {
        case 1:;
            int size = 4;
            break;
        case 2:
            if (size == 0) return 1;
    }
}
