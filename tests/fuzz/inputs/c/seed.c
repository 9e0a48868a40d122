#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#define JOIN(a, b) a##b
#define SAY(...) printf(#__VA_ARGS__ "=%d\n", __VA_ARGS__)
#if defined(linux) && 2 > 1
typedef struct node { union { int n; char c[4]; }; struct node *next; } node;
#endif
_Atomic long count;
node *head;
static int sum(node *n) { return n ? n->n + sum(n->next) : 0; }
void *JOIN(pu, sh)(void *p) {
    node *n = malloc(sizeof *n);
    *n = (node){.n = *(int *)p, .next = head};
    head = n;
    switch (count++) { case 0: goto done; default: free(n); }
done:
    return 0;
}
int main(int argc, char **argv) {
    double d[argc + 1][2];
    pthread_t t;
    pthread_create(&t, 0, push, &argc);
    d[1][1] = 1.5f;
    SAY(sum(head));
    return pthread_join(t, 0) + d[1][1];
}
