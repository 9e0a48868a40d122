// expect: none
// output: "1 0 | 0 4 | 2 3 | 1 | 5 6 | x 0 | 7 9\n"
// A second list, string or member of a union replaces all of the first; a second number only itself.
#include <stdio.h>

struct pair { int left, right; };
union word { int whole; char low; struct pair halves; };

struct pair rows[] = {[0].right = 8, [1] = {2, 8}, [0] = {1}, [1].right = 3};
struct { char text[4]; } label = {.text = "abc", .text = "x"};

int main(void) {
    int grid[2][2] = {[0][1] = 9, [1][1] = 4, [0] = {1}};
    union word switched = {whole: 0x700, low: 1};
    union word kept = {.halves.left = 5, .halves.right = 6};
    struct { struct pair first; int last; } outer = {.last = 9, .first = {1, 2}, .first = {7}};
    printf("%d %d | %d %d | %d %d | %d | %d %d | %s %d | %d %d\n", rows[0].left, rows[0].right, grid[0][1],
           grid[1][1], rows[1].left, rows[1].right, switched.whole, kept.halves.left, kept.halves.right,
           label.text, label.text[2], outer.first.left + outer.first.right, outer.last);
}
