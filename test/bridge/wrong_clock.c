/* Preloaded into a process, it puts that process's wall clock five hours behind, as on a Pi with no network time. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/syscall.h>
#include <sys/types.h>
#include <time.h>
#include <unistd.h>

enum { BEHIND = 5 * 3600 };

int clock_gettime(clockid_t clock, struct timespec *time)
{
    int status = syscall(SYS_clock_gettime, clock, time);
    time->tv_sec -= clock == CLOCK_REALTIME ? BEHIND : 0;
    return status;
}

/* Deadlines go back to the kernel's time. Only one on the wall clock is past a billion seconds. */
#define DEADLINE(time) \
    time->tv_sec > 1000000000 ? CLOCK_REALTIME : CLOCK_MONOTONIC, \
        &(struct timespec){time->tv_sec + (time->tv_sec > 1000000000 ? BEHIND : 0), time->tv_nsec}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *time)
{
    return pthread_cond_clockwait(condition, mutex, DEADLINE(time));
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *time)
{
    return pthread_mutex_clocklock(mutex, DEADLINE(time));
}

int sem_timedwait(sem_t *semaphore, const struct timespec *time)
{
    return sem_clockwait(semaphore, DEADLINE(time));
}

/* A Pi shares no memory with the team, so DDS must use UDP. Over shared memory it would take the late clock for a
   listener that has hung, which cannot happen on one machine with one clock. */
int shm_open(const char *name, int flags, mode_t mode)
{
    errno = EACCES;
    return -1;
}
