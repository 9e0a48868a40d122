// expect: none
// output: "16 e9 20ac 0 | 6 d83d de00 | 12 b 0 | wide  wi w\n"
#include <stdio.h>
#include <wchar.h>

int main(void) {
    wchar_t price[] = L"é5\u20AC";
    unsigned short pair[] = u"\U0001F600";
    const wchar_t *joined = "a" L"b";
    printf("%zu %x %x %d | ", sizeof price, price[0], price[2], price[3]);
    printf("%zu %x %x | ", sizeof pair, pair[0], pair[1]);
    printf("%zu %c %d | ", sizeof U"ab", joined[1], joined[2]);
    printf("%ls %3.2ls %lc\n", L"wide", L"wide", L'w');
}
