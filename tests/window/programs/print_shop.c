/*
 * A print shop, of the size of a course assignment.
 *
 * Customers put jobs in a queue, printers take them out, and an auditor
 * reads the books while they work. With main, that is eight threads.
 *
 * It has a mistake: a customer looks at its job after handing it over, when
 * a printer may have freed it.
 */
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "job_queue.h"

#ifndef CUSTOMERS
#define CUSTOMERS 4
#endif
#ifndef PRINTERS
#define PRINTERS 2
#endif
#define CAPACITY 6
#define TRAYS 1
#define LOG_SIZE 100
#define MOST_PAGES 20

#define CHECK(call)                                 \
    do {                                            \
        int code = (call);                          \
        if (code != 0) {                            \
            fprintf(stderr, "%s failed\n", #call);  \
            exit(EXIT_FAILURE);                     \
        }                                           \
    } while (0)

/* ------------------------------------------------------------------ */
/* The shop                                                            */
/* ------------------------------------------------------------------ */

enum state { IDLE, PRINTING, CLOSED };

struct printer {
    int jobs;
    int pages;
    enum state state;
};

struct books {
    pthread_rwlock_t lock;
    int pages;
    double takings;
};

static const char *const names[] = {"Ada", "Edsger", "Grace", "Tony"};

static queue_t queue;
static struct printer printers[PRINTERS];
static struct books books = {PTHREAD_RWLOCK_INITIALIZER, 0, 0.0};
static sem_t trays;

static pthread_mutex_t log_lock = PTHREAD_MUTEX_INITIALIZER;
static int log_entries[LOG_SIZE];
static int log_length;

static int jobs_each = 1;

/* ------------------------------------------------------------------ */
/* The log                                                             */
/* ------------------------------------------------------------------ */

static void log_job(int id)
{
    pthread_mutex_lock(&log_lock);
    if (log_length < LOG_SIZE) {
        log_entries[log_length] = id;
        log_length++;
    }
    pthread_mutex_unlock(&log_lock);
}

static int log_has(int id)
{
    int found = 0;

    pthread_mutex_lock(&log_lock);
    for (int i = 0; i < log_length; i++) {
        if (log_entries[i] == id) {
            found = 1;
            break;
        }
    }
    pthread_mutex_unlock(&log_lock);
    return found;
}

/* ------------------------------------------------------------------ */
/* Prices                                                              */
/* ------------------------------------------------------------------ */

/* Each page is a little cheaper than the one before. */
static double price_of(int pages)
{
    if (pages == 0)
        return 0.0;
    return 0.25 + 0.5 * price_of(pages - 1);
}

static void charge(const job_t *job)
{
    double price = price_of(job->pages);

    pthread_rwlock_wrlock(&books.lock);
    books.pages += job->pages;
    books.takings += price;
    pthread_rwlock_unlock(&books.lock);
}

/* ------------------------------------------------------------------ */
/* Customers                                                           */
/* ------------------------------------------------------------------ */

static int job_id(int customer, int round)
{
    return 100 * (customer + 1) + round;
}

static job_t *new_job(int customer, int round)
{
    job_t *job = calloc(1, sizeof *job);

    job->id = job_id(customer, round);
    job->pages = 2 + customer % MOST_PAGES;
    strcpy(job->owner, names[customer % 4]);
    return job;
}

static void *customer(void *arg)
{
    int me = (int)(long)arg;

    for (int round = 0; round < jobs_each; round++) {
        job_t *job = new_job(me, round);

        queue_put(&queue, job, CAPACITY);
        printf("customer %d sent job %d\n", me, job->id);
    }
    return NULL;
}

/* ------------------------------------------------------------------ */
/* Printers                                                            */
/* ------------------------------------------------------------------ */

static void print_job(struct printer *self, const job_t *job)
{
    sem_wait(&trays);
    self->state = PRINTING;
    usleep(1000 * job->pages);
    printf("printed %d pages for %s\n", job->pages, job->owner);
    self->jobs++;
    self->pages += job->pages;
    self->state = IDLE;
    sem_post(&trays);
}

static void *printer(void *arg)
{
    struct printer *self = arg;
    job_t *job;

    while ((job = queue_take(&queue)) != NULL) {
        print_job(self, job);
        charge(job);
        log_job(job->id);
        free(job);
    }
    self->state = CLOSED;
    return NULL;
}

/* ------------------------------------------------------------------ */
/* The auditor                                                         */
/* ------------------------------------------------------------------ */

static void *auditor(void *unused)
{
    int pages;
    double takings;

    pthread_rwlock_rdlock(&books.lock);
    pages = books.pages;
    takings = books.takings;
    pthread_rwlock_unlock(&books.lock);

    if (pages == 0)
        fprintf(stderr, "audit: nothing printed yet\n");
    else
        printf("audit: %d pages for %.2f\n", pages, takings);
    return NULL;
}

/* ------------------------------------------------------------------ */
/* Opening and closing                                                 */
/* ------------------------------------------------------------------ */

static void usage(const char *program)
{
    fprintf(stderr, "usage: %s [JOBS_EACH]\n", program);
    exit(2);
}

static void read_arguments(int argc, char *argv[])
{
    if (argc > 2)
        usage(argv[0]);
    if (argc == 2)
        jobs_each = atoi(argv[1]);
    if (jobs_each < 1)
        usage(argv[0]);
}

static void open_shop(void)
{
    queue_init(&queue);
    CHECK(sem_init(&trays, 0, TRAYS));
    printf("open, with %d printers\n", PRINTERS);
}

static void check_books(void)
{
    int jobs = 0;
    int pages = 0;

    for (int i = 0; i < PRINTERS; i++) {
        assert(printers[i].state == CLOSED);
        jobs += printers[i].jobs;
        pages += printers[i].pages;
    }
    assert(jobs == CUSTOMERS * jobs_each);
    assert(pages == books.pages);

    for (int i = 0; i < CUSTOMERS; i++) {
        for (int round = 0; round < jobs_each; round++)
            assert(log_has(job_id(i, round)));
    }
}

static void report(void)
{
    printf("printer\tjobs\tpages\n");
    for (int i = 0; i < PRINTERS; i++)
        printf("%d\t%d\t%d\n", i, printers[i].jobs, printers[i].pages);
    printf("takings: %.2f\n", books.takings);
}

static void close_shop(void)
{
    CHECK(sem_destroy(&trays));
    CHECK(pthread_mutex_destroy(&log_lock));
    CHECK(pthread_rwlock_destroy(&books.lock));
}

int main(int argc, char *argv[])
{
    pthread_t customers[CUSTOMERS];
    pthread_t workers[PRINTERS];
    pthread_t audit;

    read_arguments(argc, argv);
    open_shop();

    for (long i = 0; i < CUSTOMERS; i++)
        CHECK(pthread_create(&customers[i], NULL, customer, (void *)i));
    for (int i = 0; i < PRINTERS; i++)
        CHECK(pthread_create(&workers[i], NULL, printer, &printers[i]));
    CHECK(pthread_create(&audit, NULL, auditor, NULL));

    for (int i = 0; i < CUSTOMERS; i++)
        CHECK(pthread_join(customers[i], NULL));
    queue_close(&queue);

    for (int i = 0; i < PRINTERS; i++)
        CHECK(pthread_join(workers[i], NULL));
    CHECK(pthread_join(audit, NULL));

    check_books();
    report();
    close_shop();
    return EXIT_SUCCESS;
}
