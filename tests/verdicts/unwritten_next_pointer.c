// expect: error
// Nothing clears what malloc gives.
#include <stdlib.h>

struct node { int value; struct node *next; };
int main(void) {
    struct node *node = malloc(sizeof *node);
    node->value = 1;
    while (node->next != NULL) node = node->next;
}
