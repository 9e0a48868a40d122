// expect: error
#include <stdio.h>

int main(void) {
    char text[16] = "a";
    sprintf(text + 1, "%s", "b");
    sprintf(text, "%s!", text);
}
