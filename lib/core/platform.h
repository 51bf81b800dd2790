/*
 * All that the library asks of the system beyond ISO C: threads, a clock, the number of processors
 * and advice on memory. There is one version for POSIX and one for Windows, chosen by the
 * compiler's own macros, so the library needs no configuration.
 */
#ifndef AP_CORE_PLATFORM_H
#define AP_CORE_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>

/*
 * Whether to compile the variants for AVX and beyond. GCC for Windows cannot align the stack to
 * more than 16 bytes, yet spills wider registers as if it had (its bug 54412), so it gets none.
 */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(AP_PORTABLE) &&                           \
    (defined(__clang__) || !(defined(_WIN32) || defined(__CYGWIN__)))
#define AP_X86_VECTORS 1
#endif

#ifdef _WIN32

#include <fenv.h>

/* These stand for the types of <windows.h>, whose macros would take names such as `near`. */
typedef void *ap_system_thread, *ap_system_lock, *ap_system_condition;
typedef unsigned long ap_thread_id;
#define AP_MONITOR_INITIALIZER                                                                     \
    {                                                                                              \
        NULL, NULL                                                                                 \
    }

#else

#include <pthread.h>

typedef pthread_t ap_system_thread, ap_thread_id;
typedef pthread_mutex_t ap_system_lock;
typedef pthread_cond_t ap_system_condition;
#define AP_MONITOR_INITIALIZER                                                                     \
    {                                                                                              \
        PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER                                        \
    }

#endif

/* What some threads are to run. It must stay in place until they are joined. */
typedef struct ap_errand {
    void (*run)(void *argument);
    void *argument;
#ifdef _WIN32
    fenv_t arithmetic;
#endif
} ap_errand;

/*
 * Starts up to `wanted` threads, and returns how many. They compute in the caller's floating-point
 * environment, and block every signal so that the host's handlers run on the host's threads.
 */
unsigned ap_threads_start(ap_system_thread *threads, unsigned wanted, ap_errand *errand);

void ap_threads_join(const ap_system_thread *threads, unsigned count);

ap_thread_id ap_this_thread(void);

bool ap_is_this_thread(ap_thread_id thread);

/* A lock, and a way to wait for a change in what it guards. Starts as AP_MONITOR_INITIALIZER. */
typedef struct ap_monitor {
    ap_system_lock lock;
    ap_system_condition changed;
} ap_monitor;

void ap_monitor_enter(ap_monitor *monitor);

void ap_monitor_leave(ap_monitor *monitor);

/* Gives up the lock until a notice comes or the time has passed. It may also return sooner. */
void ap_monitor_wait(ap_monitor *monitor, unsigned milliseconds);

void ap_monitor_notify_all(ap_monitor *monitor);

void ap_monitor_destroy(ap_monitor *monitor);

/* Seconds on a clock that is never set. */
double ap_now(void);

/* The processors that the calling thread may run on, and so its workers. 0 if that is unknown. */
unsigned ap_usable_processors(void);

/* Asks for huge pages wherever they fit in this memory, if the system takes such advice. */
void ap_advise_huge_pages(void *memory, size_t size);

#endif
