/* A bounded queue of jobs, as a linked list. */
#pragma once

#include <pthread.h>
#include <stdlib.h>

typedef struct job {
    int id;
    int pages;
    char owner[12];
    struct job *next;
} job_t;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t not_empty;
    pthread_cond_t not_full;
    job_t *head;
    job_t *tail;
    int length;
    int closed;
} queue_t;

static void queue_init(queue_t *q) {
    pthread_mutex_init(&q->lock, NULL);
    pthread_cond_init(&q->not_empty, NULL);
    pthread_cond_init(&q->not_full, NULL);
}

static void queue_put(queue_t *q, job_t *job, int capacity) {
    pthread_mutex_lock(&q->lock);
    while (q->length == capacity)
        pthread_cond_wait(&q->not_full, &q->lock);
    if (q->tail != NULL)
        q->tail->next = job;
    else
        q->head = job;
    q->tail = job;
    q->length++;
    pthread_cond_signal(&q->not_empty);
    pthread_mutex_unlock(&q->lock);
}

/* NULL once the queue is closed and empty. */
static job_t *queue_take(queue_t *q) {
    pthread_mutex_lock(&q->lock);
    while (q->length == 0 && !q->closed)
        pthread_cond_wait(&q->not_empty, &q->lock);
    job_t *job = q->head;
    if (job != NULL) {
        q->head = job->next;
        if (q->head == NULL)
            q->tail = NULL;
        q->length--;
        pthread_cond_signal(&q->not_full);
    }
    pthread_mutex_unlock(&q->lock);
    return job;
}

static void queue_close(queue_t *q) {
    pthread_mutex_lock(&q->lock);
    q->closed = 1;
    pthread_cond_broadcast(&q->not_empty);
    pthread_mutex_unlock(&q->lock);
}
