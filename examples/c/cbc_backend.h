/* SPDX-License-Identifier: MIT */

#ifndef CBC_BACKEND_H
#define CBC_BACKEND_H

#include <anchorpack.h>

/*
 * An anchorpack_backend_fn on COIN-OR CBC; `user` is not used. It honours the ratio, the starting
 * selection and the time left. CBC cannot be polled, so a cancellation waits for it to return, and
 * it has global state, so only one thread of a process may be in this function at a time.
 */
int32_t cbc_backend(anchorpack_problem *problem, anchorpack_answer *answer, void *user);

#endif
