/* Windows has its own threads rather than MinGW's pthreads, which would be one more DLL to ship. */
#if !defined(_WIN32) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl*): for sched_getaffinity() */
#endif

#include "core/platform.h"

#include <stdint.h>

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <process.h>
#include <windows.h>

_Static_assert(sizeof(SRWLOCK) == sizeof(ap_system_lock) &&
                   sizeof(CONDITION_VARIABLE) == sizeof(ap_system_condition),
               "a lock and a condition are one pointer each");

/*
 * A new thread inherits no floating-point state here. Its x87 unit rounds to 53 bits where a MinGW
 * program's first thread has 64, and MinGW's exp() and log() would then depend on the thread.
 */
static unsigned __stdcall run_errand(void *argument)
{
    const ap_errand *errand = argument;
    (void)fesetenv(&errand->arithmetic);
    errand->run(errand->argument);
    return 0;
}

unsigned ap_threads_start(ap_system_thread *threads, unsigned wanted, ap_errand *errand)
{
    if (fegetenv(&errand->arithmetic) != 0) {
        return 0;
    }
    unsigned started = 0;
    for (; started < wanted; started++) {
        const uintptr_t handle = _beginthreadex(NULL, 0, run_errand, errand, 0, NULL);
        if (!handle) {
            break;
        }
        threads[started] = (HANDLE)handle;
    }
    return started;
}

void ap_threads_join(const ap_system_thread *threads, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        (void)WaitForSingleObject(threads[i], INFINITE);
        (void)CloseHandle(threads[i]);
    }
}

ap_thread_id ap_this_thread(void)
{
    return GetCurrentThreadId();
}

bool ap_is_this_thread(ap_thread_id thread)
{
    return thread == GetCurrentThreadId();
}

void ap_monitor_enter(ap_monitor *monitor)
{
    AcquireSRWLockExclusive((SRWLOCK *)&monitor->lock);
}

void ap_monitor_leave(ap_monitor *monitor)
{
    ReleaseSRWLockExclusive((SRWLOCK *)&monitor->lock);
}

void ap_monitor_wait(ap_monitor *monitor, unsigned milliseconds)
{
    (void)SleepConditionVariableSRW((CONDITION_VARIABLE *)&monitor->changed,
                                    (SRWLOCK *)&monitor->lock, milliseconds, 0);
}

void ap_monitor_notify_all(ap_monitor *monitor)
{
    WakeAllConditionVariable((CONDITION_VARIABLE *)&monitor->changed);
}

void ap_monitor_destroy(ap_monitor *monitor)
{
    (void)monitor;
}

double ap_now(void)
{
    LARGE_INTEGER ticks;
    LARGE_INTEGER ticks_per_second;
    (void)QueryPerformanceCounter(&ticks);
    (void)QueryPerformanceFrequency(&ticks_per_second);
    return (double)ticks.QuadPart / (double)ticks_per_second.QuadPart;
}

unsigned ap_usable_processors(void)
{
    DWORD_PTR process = 0;
    DWORD_PTR machine = 0;
    /* The mask is empty for a process that spans several groups of 64 processors. */
    if (GetProcessAffinityMask(GetCurrentProcess(), &process, &machine) && process) {
        return (unsigned)__builtin_popcountll(process);
    }
    return GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

/* Large pages need a privilege here, and an allocator of their own. */
void ap_advise_huge_pages(void *memory, size_t size)
{
    (void)memory;
    (void)size;
}

#else

#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static void *run_errand(void *argument)
{
    const ap_errand *errand = argument;
    errand->run(errand->argument);
    return NULL;
}

unsigned ap_threads_start(ap_system_thread *threads, unsigned wanted, ap_errand *errand)
{
    sigset_t all;
    sigset_t before;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_SETMASK, &all, &before);
    unsigned started = 0;
    while (started < wanted && pthread_create(&threads[started], NULL, run_errand, errand) == 0) {
        started++;
    }
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void ap_threads_join(const ap_system_thread *threads, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        (void)pthread_join(threads[i], NULL);
    }
}

ap_thread_id ap_this_thread(void)
{
    return pthread_self();
}

bool ap_is_this_thread(ap_thread_id thread)
{
    return pthread_equal(pthread_self(), thread);
}

void ap_monitor_enter(ap_monitor *monitor)
{
    (void)pthread_mutex_lock(&monitor->lock);
}

void ap_monitor_leave(ap_monitor *monitor)
{
    (void)pthread_mutex_unlock(&monitor->lock);
}

void ap_monitor_wait(ap_monitor *monitor, unsigned milliseconds)
{
    enum { MILLISECOND = 1000 * 1000, SECOND = 1000 * MILLISECOND };
    struct timespec wake = {0, 0};
    (void)clock_gettime(CLOCK_REALTIME, &wake);
    const int64_t nanoseconds = wake.tv_nsec + (int64_t)milliseconds * MILLISECOND;
    wake.tv_sec += (time_t)(nanoseconds / SECOND);
    wake.tv_nsec = (long)(nanoseconds % SECOND);
    (void)pthread_cond_timedwait(&monitor->changed, &monitor->lock, &wake);
}

void ap_monitor_notify_all(ap_monitor *monitor)
{
    (void)pthread_cond_broadcast(&monitor->changed);
}

void ap_monitor_destroy(ap_monitor *monitor)
{
    (void)pthread_cond_destroy(&monitor->changed);
    (void)pthread_mutex_destroy(&monitor->lock);
}

double ap_now(void)
{
    struct timespec time = {0, 0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

unsigned ap_usable_processors(void)
{
#if defined(__linux__) && defined(CPU_COUNT_S)
    /* The kernel refuses a mask smaller than its own, which has up to 8,192 bits. */
    cpu_set_t mask[8192 / (8 * sizeof(cpu_set_t))];
    if (sched_getaffinity(0, sizeof mask, mask) == 0) {
        return (unsigned)CPU_COUNT_S(sizeof mask, mask);
    }
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 0;
}

void ap_advise_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t huge_page = (size_t)2 << 20;
    size_t skip = (huge_page - (uintptr_t)memory % huge_page) % huge_page;
    if (size >= skip + huge_page) {
        (void)madvise((char *)memory + skip, (size - skip) / huge_page * huge_page, MADV_HUGEPAGE);
    }
#else
    (void)memory;
    (void)size;
#endif
}

#endif
