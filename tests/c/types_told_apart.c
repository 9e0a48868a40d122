// expect: none
// output: "plain volatile const both | 1 2 | 9\n"
#include <stdio.h>

#define KIND(p) _Generic(p, int *: "plain", volatile int *: "volatile", const int *: "const", const volatile int *: "both")
#define TAKES(f) _Generic(f, void (*)(int *): 1, void (*)(char *): 2)

struct node { int value; };
void on_numbers(int *numbers) {}
void on_text(char *text) {}

int main(void) {
    int *plain = 0;
    volatile int *changing = 0;
    const int *fixed = 0;
    printf("%s %s %s %s | ", KIND(plain), KIND(changing), KIND(1 ? plain : fixed), KIND(1 ? fixed : changing));
    printf("%d %d | ", TAKES(on_numbers), TAKES(on_text));

    struct node;
    struct node *inner;
    struct node { char name[9]; };
    printf("%zu\n", sizeof *inner);
}
