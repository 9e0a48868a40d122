// expect: none
// output: "0 3 3 6 6 1 | 2 2 0 5 | 4 30 | hello 7 0\n"
#include <stdio.h>

struct point { int x, y; };
struct point points[] = {[0 ... 1].y = 2, [2 ... 3] = {5}};
struct { int count; short items[]; } list = {3, {10, 20, 30}};
struct { char kind; char text[]; } note = {'n', "hello"};
struct { int count; struct point corners[]; } shape = {2, 1, 2, 7};

int main(void) {
    int step = 3;
    int marks[] = {[1 ... 3] = step, [3 ... 4] = 2 * step, 1};
    for (int i = 0; i < 6; i++) printf("%d ", marks[i]);
    printf("| %d %d %d %d ", points[0].y, points[1].y, points[2].y, points[3].x);
    printf("| %zu %d | %s %d %d\n", sizeof list, list.items[2], note.text, shape.corners[1].x, shape.corners[1].y);
}
