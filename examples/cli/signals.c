#include "signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

/* timeout(1) and other supervisors signal both a process and its group: one request, sent twice. */
enum { ECHO_MILLISECONDS = 500 };

/* Atomic, because the handler may run on any of the library's threads. */
static atomic_bool stop_allowed;
static atomic_uint first_request; /* the time of the first request; 0 before it */
static _Atomic(const char *) unfinished_file;

/* Never 0. Only differences are used, so it may wrap. */
static unsigned milliseconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return ((unsigned)now.tv_sec * 1000 + (unsigned)now.tv_nsec / 1000000) | 1;
}

static bool take_as_request(void)
{
    unsigned first = 0;
    return atomic_compare_exchange_strong(&first_request, &first, milliseconds()) ||
           milliseconds() - first < ECHO_MILLISECONDS;
}

static void set_action(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static void handle(int number)
{
    if (number != SIGHUP && stop_allowed && take_as_request()) {
        return;
    }
    const char *path = unfinished_file;
    if (path) {
        unlink(path);
    }
    /* Dying of the signal itself tells a calling shell to stop too. */
    set_action(number, SIG_DFL);
    (void)raise(number);
}

void signals_install(void)
{
    set_action(SIGPIPE, SIG_IGN);
    set_action(SIGXFSZ, SIG_IGN);
    /* Even where SIGINT came ignored, so that a script can stop its background search. */
    set_action(SIGINT, handle);
    set_action(SIGTERM, handle);
    /* nohup is obeyed. */
    struct sigaction inherited;
    if (sigaction(SIGHUP, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
        set_action(SIGHUP, handle);
    }
}

void signals_allow_stop(void)
{
    stop_allowed = true;
}

bool signals_stop_requested(void)
{
    return first_request != 0;
}

void signals_remove_on_death(const char *path)
{
    unfinished_file = path;
}
