// expect: error

int cells[4];
int main(void) {
    int at[2];
    at[0] = 0;
    cells[at[0]] = 1;
    cells[at[1] & 3] = 1;
}
