/* Fork and join. Threads draw jobs from one counter; no result may depend on who drew which. */
#include "core/task.h"

#include <signal.h>
#include <stdlib.h>
#include <time.h>

/* While it waits for the workers, the calling thread wakes this often to run the callback. */
enum { WAKE_NANOSECONDS = 10 * 1000 * 1000, NANOSECONDS = 1000 * 1000 * 1000 };

typedef struct team {
    ap_task blank; /* what each job's subtask starts as */
    ap_job_fn *job;
    void *context;
    size_t count;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t finished;
    size_t next;
    unsigned workers;
    ap_task total;
} team;

static void run_jobs(team *crew, ap_task *reporter)
{
    (void)pthread_mutex_lock(&crew->lock);
    while (crew->next < crew->count && !crew->total.halted) {
        size_t job = crew->next++;
        (void)pthread_mutex_unlock(&crew->lock);

        ap_task task = crew->blank;
        if (!ap_poll(reporter)) {
            crew->job(&task, crew->context, job);
        }

        (void)pthread_mutex_lock(&crew->lock);
        crew->total.work += task.work;
        if (task.status != ANCHORPACK_OK || reporter->halted) {
            ap_fail(&crew->total, task.status);
        }
    }
    (void)pthread_mutex_unlock(&crew->lock);
}

static void *worker(void *argument)
{
    team *crew = argument;
    ap_task reporter = crew->blank;
    run_jobs(crew, &reporter);
    (void)pthread_mutex_lock(&crew->lock);
    crew->workers--;
    (void)pthread_cond_signal(&crew->finished);
    (void)pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* Workers block every signal, so that the host's handlers run on the host's threads. */
static unsigned start_workers(team *crew, pthread_t *threads, unsigned wanted)
{
    sigset_t all;
    sigset_t before;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_SETMASK, &all, &before);
    (void)pthread_mutex_lock(&crew->lock);
    unsigned started = 0;
    while (started < wanted && pthread_create(&threads[started], NULL, worker, crew) == 0) {
        started++;
    }
    crew->workers = started;
    (void)pthread_mutex_unlock(&crew->lock);
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

static void await_workers(team *crew, ap_task *reporter)
{
    (void)pthread_mutex_lock(&crew->lock);
    while (crew->workers > 0) {
        struct timespec wake = {0, 0};
        (void)clock_gettime(CLOCK_REALTIME, &wake);
        wake.tv_nsec += WAKE_NANOSECONDS;
        wake.tv_sec += wake.tv_nsec / NANOSECONDS;
        wake.tv_nsec %= NANOSECONDS;
        (void)pthread_cond_timedwait(&crew->finished, &crew->lock, &wake);
        (void)pthread_mutex_unlock(&crew->lock);
        (void)ap_poll(reporter);
        (void)pthread_mutex_lock(&crew->lock);
    }
    (void)pthread_mutex_unlock(&crew->lock);
}

bool ap_parallel(ap_task *task, size_t count, ap_job_fn *job, void *context)
{
    if (task->halted || count == 0) {
        return !task->halted;
    }
    team crew = {.blank = ap_subtask(task, AP_UNLIMITED_WORK),
                 .job = job,
                 .context = context,
                 .count = count,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .finished = PTHREAD_COND_INITIALIZER};
    ap_task reporter = crew.blank;

    size_t affordable = 1 + crew.blank.memory_limit / AP_JOB_MEMORY / 4;
    size_t useful = count < affordable ? count : affordable;
    unsigned wanted = (useful < task->threads ? (unsigned)useful : task->threads) - 1;
    pthread_t *threads = wanted ? malloc(wanted * sizeof *threads) : NULL;
    unsigned started = threads ? start_workers(&crew, threads, wanted) : 0;
    run_jobs(&crew, &reporter);
    await_workers(&crew, &reporter);
    for (unsigned i = 0; i < started; i++) {
        (void)pthread_join(threads[i], NULL);
    }
    free(threads);
    (void)pthread_cond_destroy(&crew.finished);
    (void)pthread_mutex_destroy(&crew.lock);

    ap_task_join(task, &crew.total);
    return !task->halted;
}

typedef struct chunked_loop {
    uint32_t count;
    ap_chunk_fn *chunk;
    void *context;
} chunked_loop;

static void run_chunk(ap_task *task, void *context, size_t job)
{
    const chunked_loop *loop = context;
    uint32_t begin = (uint32_t)job * AP_CHUNK;
    uint32_t end = loop->count - begin < AP_CHUNK ? loop->count : begin + AP_CHUNK;
    loop->chunk(task, loop->context, begin, end);
}

bool ap_parallel_chunks(ap_task *task, uint32_t count, ap_chunk_fn *chunk, void *context)
{
    chunked_loop loop = {count, chunk, context};
    return ap_parallel(task, ((size_t)count + AP_CHUNK - 1) / AP_CHUNK, run_chunk, &loop);
}
