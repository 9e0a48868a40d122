// expect: error

int main(void) {
    int count, mean = 10 / count;
    (void)mean;
}
