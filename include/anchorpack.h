/* SPDX-License-Identifier: MIT */

/**
 * \file anchorpack.h
 * The whole public API of libanchorpack. Valid C99 and C++.
 *
 * Given points in a box, the *domain*, a *packing* gives every point one axis-aligned box:
 *
 * 1. the box lies in the domain;
 * 2. its point is one of its corners (the *anchor* rule may say which);
 * 3. no point lies in its open interior, and no two open interiors meet;
 * 4. for the *shape* square, width and height agree within 4 ulp of the domain's largest
 *    absolute coordinate.
 *
 * Rules 1 to 3 hold exactly on the doubles returned. Ties, duplicates and points on the boundary
 * are ordinary input. A point that gets no area gets the zero-size box at itself.
 *
 * Unless a declaration says otherwise:
 *
 * - **Ownership.** A handle returned through `out` belongs to the caller, who frees it with the
 *   `_free` function of its type. No function keeps a pointer to its arguments. Returned strings
 *   are static.
 * - **Failure.** A function that fails sets a handle `*out` to NULL, leaks nothing and leaves
 *   every other handle as it was. A NULL pointer argument gives #ANCHORPACK_ERROR_NULL_ARGUMENT;
 *   an accessor, which has no status, returns 0 or NULL for a NULL handle.
 * - **Threads.** Any number of threads may use a handle through `const` pointers at once. The
 *   library has no global state, does no I/O and never exits. It starts threads only when asked
 *   and joins them before it returns, so it may be called after `fork`. It needs less than
 *   128 KiB of stack.
 * - **Complexity** is constant. Elsewhere n is the number of points.
 * - **Arithmetic** assumes the default floating-point environment: rounding to nearest, and
 *   denormals not flushed to zero.
 * - Every declaration is available since version 1.0.0.
 */
#ifndef ANCHORPACK_H
#define ANCHORPACK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Marks the functions that the shared library exports. */
#if defined(__GNUC__)
#define ANCHORPACK_API __attribute__((visibility("default")))
#else
#define ANCHORPACK_API
#endif

/**
 * \defgroup basics Version and status
 * \{
 */

/** This header's version, as major * 1000000 + minor * 1000 + patch. */
#define ANCHORPACK_VERSION_NUMBER 1000000

/** The running library's version, in the form of #ANCHORPACK_VERSION_NUMBER. */
ANCHORPACK_API uint32_t anchorpack_version_number(void);

/** The running library's version as text, such as "1.0.0". */
ANCHORPACK_API const char *anchorpack_version(void);

/** Whether a call worked: one of #anchorpack_status_values. Later versions may add codes. */
typedef int32_t anchorpack_status;

/** The values of #anchorpack_status. */
enum anchorpack_status_values {
    /** The call worked. */
    ANCHORPACK_OK = 0,
    /** A required pointer is NULL. */
    ANCHORPACK_ERROR_NULL_ARGUMENT = 1,
    /** An allocation failed. */
    ANCHORPACK_ERROR_NO_MEMORY = 2,
    /** The work needs more memory than anchorpack_options_set_memory_limit() allows. */
    ANCHORPACK_ERROR_MEMORY_LIMIT = 3,
    /** A coordinate is NaN or infinite. */
    ANCHORPACK_ERROR_NOT_FINITE = 4,
    /** A point lies outside the domain. */
    ANCHORPACK_ERROR_POINT_OUTSIDE = 5,
    /** The domain's width or height is zero or negative. */
    ANCHORPACK_ERROR_EMPTY_DOMAIN = 6,
    /** The domain is so large or small that its area overflows or underflows. */
    ANCHORPACK_ERROR_DOMAIN_RANGE = 7,
    /** The count is above anchorpack_max_points(). */
    ANCHORPACK_ERROR_TOO_MANY_POINTS = 8,
    /** The stride is zero, or count times stride overflows. */
    ANCHORPACK_ERROR_BAD_STRIDE = 9,
    /** A value is not a member of its enumeration. */
    ANCHORPACK_ERROR_UNKNOWN_ENUM = 10,
    /** A number is outside the range of its option. */
    ANCHORPACK_ERROR_OPTION_RANGE = 11,
    /** The algorithm does not offer this shape. */
    ANCHORPACK_ERROR_UNSUPPORTED_SHAPE = 12,
    /** The algorithm does not offer this anchor rule. */
    ANCHORPACK_ERROR_UNSUPPORTED_ANCHOR = 13,
    /** Squares anchored at any corner have no finite candidate set, so epsilon must be above 0. */
    ANCHORPACK_ERROR_NEEDS_EPSILON = 14,
    /** No built-in backend has this name. */
    ANCHORPACK_ERROR_UNKNOWN_BACKEND = 15,
    /** The backend does not offer this shape. */
    ANCHORPACK_ERROR_UNSUPPORTED_BACKEND = 16,
    /** The caller's backend reported a failure. */
    ANCHORPACK_ERROR_BACKEND_FAILED = 17,
    /** The backend selected a candidate that does not exist. */
    ANCHORPACK_ERROR_BACKEND_INDEX = 18,
    /** The backend selected two candidates that overlap or share a group. */
    ANCHORPACK_ERROR_BACKEND_CONFLICT = 19,
    /** The backend vouched for a bound or ratio that is out of range or demonstrably false. */
    ANCHORPACK_ERROR_BACKEND_BOUND = 20,
    /** The number of boxes is not the number of points. */
    ANCHORPACK_ERROR_BOX_COUNT = 21,
    /** A box has x0 > x1 or y0 > y1. */
    ANCHORPACK_ERROR_BOX_REVERSED = 22,
    /** A box leaves the domain (rule 1). */
    ANCHORPACK_ERROR_BOX_OUTSIDE = 23,
    /** A box does not have its point at an allowed corner (rule 2). */
    ANCHORPACK_ERROR_BOX_NOT_ANCHORED = 24,
    /** A point lies in the interior of a box (rule 3). */
    ANCHORPACK_ERROR_BOX_NOT_EMPTY = 25,
    /** The interiors of two boxes meet (rule 3). */
    ANCHORPACK_ERROR_BOXES_OVERLAP = 26,
    /** A box is not a square (rule 4). */
    ANCHORPACK_ERROR_BOX_NOT_SQUARE = 27,
    /** A limit or a cancellation stopped a function that has no partial result to give. */
    ANCHORPACK_ERROR_STOPPED = 28
};

/** A short English phrase for a status, without a capital or full stop. Never NULL. */
ANCHORPACK_API const char *anchorpack_status_text(anchorpack_status status);

/** \} */

/**
 * \defgroup points Points
 * \{
 */

/** A closed axis-aligned box. "Lower" means smaller y. */
typedef struct anchorpack_box {
    double x0; /**< The left side. */
    double y0; /**< The lower side. */
    double x1; /**< The right side, at least x0. */
    double y1; /**< The upper side, at least y0. */
} anchorpack_box;

/** An immutable set of points with its domain. */
typedef struct anchorpack_points anchorpack_points;

/** The largest count that anchorpack_points_new() takes: 10^9, or 2^24 on 32-bit systems. */
ANCHORPACK_API size_t anchorpack_max_points(void);

/**
 * Checks and copies points, in O(n) time and 16 bytes a point. -0.0 is stored as 0.0.
 *
 * \param x, y       Point i is (`x[i * stride]`, `y[i * stride]`). May be NULL if count is 0.
 * \param count      The number of points; 0 is valid.
 * \param stride     In doubles: 1 for separate arrays, 2 for interleaved pairs.
 * \param domain     The closed box that holds the points, or NULL for the unit square. Its
 *                   coordinates must be at most 1e307 in size, and its area between the smallest
 *                   normal double (about 2.2e-308) and 1e307.
 * \param bad_index  May be NULL. Receives the first point at fault, or SIZE_MAX if none is.
 * \param out        Receives the handle.
 * \return #ANCHORPACK_OK; #ANCHORPACK_ERROR_NOT_FINITE for a point or the domain;
 *         #ANCHORPACK_ERROR_POINT_OUTSIDE; #ANCHORPACK_ERROR_EMPTY_DOMAIN;
 *         #ANCHORPACK_ERROR_DOMAIN_RANGE; #ANCHORPACK_ERROR_TOO_MANY_POINTS or
 *         #ANCHORPACK_ERROR_BAD_STRIDE, before any point is read; #ANCHORPACK_ERROR_NO_MEMORY.
 */
ANCHORPACK_API anchorpack_status anchorpack_points_new(const double *x, const double *y,
                                                       size_t count, size_t stride,
                                                       const anchorpack_box *domain,
                                                       size_t *bad_index, anchorpack_points **out);

/** Frees points that no call is using. NULL is allowed. Packings made from them stay valid. */
ANCHORPACK_API void anchorpack_points_free(anchorpack_points *points);

/** The number of points. */
ANCHORPACK_API size_t anchorpack_points_count(const anchorpack_points *points);

/** The domain. The pointer lives as long as the handle. */
ANCHORPACK_API const anchorpack_box *anchorpack_points_domain(const anchorpack_points *points);

/** \} */

/**
 * \defgroup packings Packings
 * \{
 */

/** Which boxes are allowed: one of #anchorpack_shape_values. */
typedef int32_t anchorpack_shape;

/** The values of #anchorpack_shape. */
enum anchorpack_shape_values {
    ANCHORPACK_SHAPE_DEFAULT = 0,   /**< Whatever the algorithm lists first. */
    ANCHORPACK_SHAPE_RECTANGLE = 1, /**< Any width and height. */
    ANCHORPACK_SHAPE_SQUARE = 2     /**< Equal width and height. */
};

/** Which corner of its box a point must be: one of #anchorpack_anchor_values. */
typedef int32_t anchorpack_anchor;

/** The values of #anchorpack_anchor. The last four are the *fixed corners*, in tie order. */
enum anchorpack_anchor_values {
    ANCHORPACK_ANCHOR_DEFAULT = 0,     /**< Whatever the algorithm lists first. */
    ANCHORPACK_ANCHOR_ANY = 1,         /**< Any corner, chosen for each point. */
    ANCHORPACK_ANCHOR_LOWER_LEFT = 2,  /**< The point is (x0, y0). */
    ANCHORPACK_ANCHOR_LOWER_RIGHT = 3, /**< The point is (x1, y0). */
    ANCHORPACK_ANCHOR_UPPER_LEFT = 4,  /**< The point is (x0, y1). */
    ANCHORPACK_ANCHOR_UPPER_RIGHT = 5  /**< The point is (x1, y1). */
};

/**
 * Why an algorithm returned: one of #anchorpack_stop_reason_values. Whatever the reason, the
 * packing is valid and its upper bound is true.
 */
typedef int32_t anchorpack_stop_reason;

/** The values of #anchorpack_stop_reason. */
enum anchorpack_stop_reason_values {
    ANCHORPACK_STOP_COMPLETE = 0,     /**< The algorithm's guarantee holds. */
    ANCHORPACK_STOP_TIME_LIMIT = 1,   /**< The time limit passed. */
    ANCHORPACK_STOP_WORK_LIMIT = 2,   /**< The work budget (the effort) ran out. */
    ANCHORPACK_STOP_MEMORY_LIMIT = 3, /**< Going on would have passed the memory limit. */
    ANCHORPACK_STOP_CANCELLED = 4,    /**< The progress callback asked to stop. */
    ANCHORPACK_STOP_UNPROVEN = 5      /**< The backend finished without proving the guarantee. */
};

/** "default", "rectangle" or "square"; NULL for an unknown value. */
ANCHORPACK_API const char *anchorpack_shape_name(anchorpack_shape shape);

/** "default", "any", "lower-left" and so on; NULL for an unknown value. */
ANCHORPACK_API const char *anchorpack_anchor_name(anchorpack_anchor anchor);

/** "complete", "time-limit" and so on; NULL for an unknown value. */
ANCHORPACK_API const char *anchorpack_stop_reason_name(anchorpack_stop_reason reason);

/** An immutable, valid packing. It may outlive its points. */
typedef struct anchorpack_packing anchorpack_packing;

/**
 * Checks the caller's boxes against the four rules and copies them into a packing, in
 * O(n log n) time. Its stop reason is #ANCHORPACK_STOP_COMPLETE and its upper bound the domain's
 * area (0 without points).
 *
 * \param points     The points and their domain.
 * \param shape      The default is rectangle.
 * \param anchor     The default is any.
 * \param boxes      One box a point, in the points' order. May be NULL if count is 0.
 * \param count      The number of boxes.
 * \param bad_box    May be NULL. Receives a box at fault, or SIZE_MAX if none is.
 * \param bad_other  May be NULL. Receives the point inside that box for
 *                   #ANCHORPACK_ERROR_BOX_NOT_EMPTY, the second box for
 *                   #ANCHORPACK_ERROR_BOXES_OVERLAP, and SIZE_MAX otherwise.
 * \param out        Receives the handle.
 * \return #ANCHORPACK_OK; #ANCHORPACK_ERROR_BOX_COUNT; #ANCHORPACK_ERROR_NOT_FINITE; one of
 *         #ANCHORPACK_ERROR_BOX_REVERSED to #ANCHORPACK_ERROR_BOX_NOT_SQUARE for a broken rule;
 *         #ANCHORPACK_ERROR_UNKNOWN_ENUM; #ANCHORPACK_ERROR_NO_MEMORY.
 */
ANCHORPACK_API anchorpack_status anchorpack_validate(const anchorpack_points *points,
                                                     anchorpack_shape shape,
                                                     anchorpack_anchor anchor,
                                                     const anchorpack_box *boxes, size_t count,
                                                     size_t *bad_box, size_t *bad_other,
                                                     anchorpack_packing **out);

/** Frees a packing that no call is using. NULL is allowed. */
ANCHORPACK_API void anchorpack_packing_free(anchorpack_packing *packing);

/** The number of boxes, which is the number of points. */
ANCHORPACK_API size_t anchorpack_packing_count(const anchorpack_packing *packing);

/** The boxes in the points' order. The array lives as long as the handle. */
ANCHORPACK_API const anchorpack_box *anchorpack_packing_boxes(const anchorpack_packing *packing);

/** The domain. The pointer lives as long as the handle. */
ANCHORPACK_API const anchorpack_box *anchorpack_packing_domain(const anchorpack_packing *packing);

/** The shape that was packed; never the default value. */
ANCHORPACK_API anchorpack_shape anchorpack_packing_shape(const anchorpack_packing *packing);

/** The anchor rule that was followed; never the default value. */
ANCHORPACK_API anchorpack_anchor anchorpack_packing_anchor(const anchorpack_packing *packing);

/** The total area of the boxes, to within a few ulp. */
ANCHORPACK_API double anchorpack_packing_area(const anchorpack_packing *packing);

/** The area over the domain's area, from 0 to 1. */
ANCHORPACK_API double anchorpack_packing_coverage(const anchorpack_packing *packing);

/**
 * An area that no valid packing of these points, shape and anchor rule exceeds, rounded upwards.
 * The constructions give the domain's area (0 without points).
 */
ANCHORPACK_API double anchorpack_packing_upper_bound(const anchorpack_packing *packing);

/** 1 - area / upper bound, or 0 if the bound is 0: the most that may be missing. */
ANCHORPACK_API double anchorpack_packing_gap(const anchorpack_packing *packing);

/** Why the algorithm returned. */
ANCHORPACK_API anchorpack_stop_reason
anchorpack_packing_stop_reason(const anchorpack_packing *packing);

/** \} */

/**
 * \defgroup backends Backends
 * The approximation schemes reduce packing to maximum weight independent set (MWIS): among
 * weighted *candidate* boxes, select the heaviest set in which no two interiors meet and no two
 * candidates share a *group*. A *backend* solves that problem.
 *
 * A problem and its answer belong to the library. They and their arrays are valid only during the
 * backend's call, and only one thread at a time may use them.
 * \{
 */

/** An MWIS problem, as a backend sees it. */
typedef struct anchorpack_problem anchorpack_problem;

/** Where a backend puts its selection and what it vouches for. */
typedef struct anchorpack_answer anchorpack_answer;

/**
 * A backend. It runs on the thread that called the algorithm, perhaps several times, and must not
 * unwind or `longjmp` into the library. It may call the library on other handles.
 *
 * The library checks the selection, and rejects a bound that a known selection beats by more than
 * a millionth. Beyond that it trusts the bound, which becomes part of the packing's upper bound.
 * A backend that vouches for nothing gives #ANCHORPACK_STOP_UNPROVEN, unless the library's own
 * bounds prove the guarantee.
 *
 * \return 0, also after stopping early; anything else gives #ANCHORPACK_ERROR_BACKEND_FAILED.
 */
typedef int32_t (*anchorpack_backend_fn)(anchorpack_problem *problem, anchorpack_answer *answer,
                                         void *user);

/** The number of candidates: at least 1 and below 2^31. */
ANCHORPACK_API size_t anchorpack_problem_count(const anchorpack_problem *problem);

/** Each candidate's box, of positive width and height. The plane may be reflected. */
ANCHORPACK_API const anchorpack_box *anchorpack_problem_boxes(const anchorpack_problem *problem);

/** Each candidate's weight, above 0. The unit is chosen so that a good selection weighs about 1. */
ANCHORPACK_API const double *anchorpack_problem_weights(const anchorpack_problem *problem);

/** The number of groups. There is one for each point; some may have no candidate. */
ANCHORPACK_API size_t anchorpack_problem_group_count(const anchorpack_problem *problem);

/** Each candidate's group, in non-decreasing order. The boxes of a group share a corner. */
ANCHORPACK_API const uint32_t *anchorpack_problem_groups(const anchorpack_problem *problem);

/** The share of the best weight that is asked for: above 0, and 1 for an exact answer. */
ANCHORPACK_API double anchorpack_problem_ratio(const anchorpack_problem *problem);

/**
 * A bound low enough to prove the packing that the library already has. A backend that can vouch
 * for it may return at once, whatever its ratio. Using it is optional.
 */
ANCHORPACK_API double anchorpack_problem_cutoff(const anchorpack_problem *problem);

/** The number of candidates in the starting selection. */
ANCHORPACK_API size_t anchorpack_problem_start_count(const anchorpack_problem *problem);

/** A good valid selection to start from, as increasing candidate indices. */
ANCHORPACK_API const uint32_t *anchorpack_problem_start(const anchorpack_problem *problem);

/**
 * The constraints as compressed rows. Row r lists the candidates `members[offsets[r]]` up to
 * `members[offsets[r + 1] - 1]`, in increasing order. A selection is valid exactly when it takes
 * at most one from each row. The rows are the groups and the maximal sets of candidates over one
 * spot, where they have two members or more.
 *
 * The first call builds them, in time and memory that can be quadratic in the candidates.
 *
 * \return #ANCHORPACK_OK; or #ANCHORPACK_ERROR_STOPPED, #ANCHORPACK_ERROR_MEMORY_LIMIT or
 *         #ANCHORPACK_ERROR_NO_MEMORY, after which the backend should return, and the library
 *         reports that cause whatever the backend returns.
 */
ANCHORPACK_API anchorpack_status anchorpack_problem_cliques(anchorpack_problem *problem,
                                                            size_t *row_count,
                                                            const size_t **offsets,
                                                            const uint32_t **members);

/**
 * Non-zero once the backend should give its best answer and return. Call it often, from the
 * backend's own thread: it checks the time limit and runs the progress callback.
 */
ANCHORPACK_API int32_t anchorpack_problem_should_stop(anchorpack_problem *problem);

/** The seconds until the time limit, or infinity; for solvers that cannot poll. */
ANCHORPACK_API double anchorpack_problem_time_left(const anchorpack_problem *problem);

/**
 * Copies a selection of candidate indices, in any order, in place of the last one. Until this is
 * called the selection is empty. Conflicts are found after the backend returns.
 *
 * \return #ANCHORPACK_OK; #ANCHORPACK_ERROR_BACKEND_INDEX; #ANCHORPACK_ERROR_BACKEND_CONFLICT for
 *         two of one group. After an error the algorithm fails with the same status.
 */
ANCHORPACK_API anchorpack_status anchorpack_answer_set_selection(anchorpack_answer *answer,
                                                                 const uint32_t *candidates,
                                                                 size_t count);

/**
 * Vouches that no valid selection weighs more than `bound`. Infinity vouches for nothing.
 *
 * \return #ANCHORPACK_OK, or #ANCHORPACK_ERROR_BACKEND_BOUND for NaN or a negative number, after
 *         which the algorithm fails with the same status.
 */
ANCHORPACK_API anchorpack_status anchorpack_answer_set_upper_bound(anchorpack_answer *answer,
                                                                   double bound);

/**
 * Vouches that the final selection weighs at least `ratio` times the best. 0 vouches for nothing.
 * If a bound is given too, the stronger claim counts.
 *
 * \return #ANCHORPACK_OK, or #ANCHORPACK_ERROR_BACKEND_BOUND outside [0, 1], after which the
 *         algorithm fails with the same status.
 */
ANCHORPACK_API anchorpack_status anchorpack_answer_set_ratio(anchorpack_answer *answer,
                                                             double ratio);

/** \} */

/**
 * \defgroup options Options
 * Every function that takes options also takes NULL, for the defaults. A setter that fails changes
 * nothing. No other thread may use the handle during a setter.
 * \{
 */

/** A set of options. One handle may serve many calls, also at once. */
typedef struct anchorpack_options anchorpack_options;

/**
 * A progress callback. It runs on the thread that called the algorithm: once at the start, then up
 * to 50 times a second. It must not unwind or `longjmp` into the library.
 *
 * \param area         The area packed so far, or 0 while it is not known.
 * \param upper_bound  The best true upper bound so far.
 * \param fraction     An estimate of the work done, which rises from 0 towards 1.
 * \param user         The pointer given with the callback.
 * \return 0 to go on; anything else cancels, and the callback is not called again.
 */
typedef int32_t (*anchorpack_progress_fn)(double area, double upper_bound, double fraction,
                                          void *user);

/** Creates the default options. \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_NO_MEMORY. */
ANCHORPACK_API anchorpack_status anchorpack_options_new(anchorpack_options **out);

/** Frees options that no call is using. NULL is allowed. */
ANCHORPACK_API void anchorpack_options_free(anchorpack_options *options);

/** Sets the shape. \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_UNKNOWN_ENUM. */
ANCHORPACK_API anchorpack_status anchorpack_options_set_shape(anchorpack_options *options,
                                                              anchorpack_shape shape);

/** Sets the anchor rule. \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_UNKNOWN_ENUM. */
ANCHORPACK_API anchorpack_status anchorpack_options_set_anchor(anchorpack_options *options,
                                                               anchorpack_anchor anchor);

/**
 * Sets the gap at which the optimisers stop: at least 0 and below 1. The default is 0.1 for
 * anchorpack_ptas() and anchorpack_qptas(), and 0 for anchorpack_solve().
 *
 * Proofs are made in floating point, so a gap of 10^-9 or less counts as 0. For squares the
 * optimum meant is that of exact squares; the upper bound also allows for the 4 ulp of rule 4.
 *
 * \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_OPTION_RANGE.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_epsilon(anchorpack_options *options,
                                                                double epsilon);

/**
 * Chooses a built-in backend for the optimisers, in place of any earlier choice.
 *
 * - "branch-and-bound", the default, proves the ratio. Its worst case is exponential.
 * - "shifting", for squares only, is Chan's dynamic program. It proves the ratio in
 *   n^O(1/epsilon) time, and is practical for a handful of points.
 * - "local-search" is fast and vouches for nothing.
 *
 * \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_UNKNOWN_BACKEND.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_backend(anchorpack_options *options,
                                                                const char *name);

/** The name of built-in backend number `index`, the default first; NULL past the last. */
ANCHORPACK_API const char *anchorpack_backend_name(size_t index);

/**
 * Plugs in the caller's backend, in place of any earlier choice. NULL restores the default. The
 * options keep `user`, which must stay valid for as long as they are used.
 *
 * \return #ANCHORPACK_OK.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_backend_fn(anchorpack_options *options,
                                                                   anchorpack_backend_fn backend,
                                                                   void *user);

/**
 * Limits each call to `seconds` of wall-clock time: 0 or more, or infinity (the default) for no
 * limit. A call overruns it by about 0.1 s for each million points.
 *
 * \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_OPTION_RANGE.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_time_limit(anchorpack_options *options,
                                                                   double seconds);

/**
 * Gives the optimisers a repeatable work budget, counted in steps and not by the clock. Effort 1
 * is about 0.4 s plus 0.1 ms a point on one core. It must be above 0; infinity means no budget.
 *
 * The default is 1 for anchorpack_solve() without a time limit, and otherwise no budget. The first
 * construction always runs to its end, and work inside the caller's own backend is not counted.
 *
 * \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_OPTION_RANGE.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_effort(anchorpack_options *options,
                                                               double effort);

/**
 * Limits the memory that one call allocates, in bytes. A call that is known to need more fails
 * with #ANCHORPACK_ERROR_MEMORY_LIMIT before it allocates. A proof that outgrows the limit later
 * is given up, and the call returns its packing. Checking a starting packing, or the selection of
 * the caller's backend, briefly takes up to 150 bytes a point outside the limit.
 *
 * The default, 0, allows 1 GiB for anchorpack_ptas() and anchorpack_qptas(), and sets no limit on
 * the other functions, whose memory is linear in n. SIZE_MAX sets no limit on any.
 *
 * \return #ANCHORPACK_OK.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_memory_limit(anchorpack_options *options,
                                                                     size_t bytes);

/** Seeds the optimisers' random choices. The default is 0. \return #ANCHORPACK_OK. */
ANCHORPACK_API anchorpack_status anchorpack_options_set_seed(anchorpack_options *options,
                                                             uint64_t seed);

/**
 * Sets how many threads a call may use, the caller's included: 1 (the default) to 1024, or 0 for
 * one for each processor. The result does not depend on it. If a thread cannot be started, the
 * others do its work.
 *
 * \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_OPTION_RANGE.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_threads(anchorpack_options *options,
                                                                uint32_t threads);

/**
 * Copies a packing for the optimisers to start from, in O(n) time; NULL removes it. They never
 * return less area. If its boxes are not valid for the points, shape and anchor rule of a call,
 * that call fails as anchorpack_validate() would.
 *
 * \return #ANCHORPACK_OK or #ANCHORPACK_ERROR_NO_MEMORY.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_start(anchorpack_options *options,
                                                              const anchorpack_packing *start);

/**
 * Sets the progress callback; NULL removes it. The options keep `user`, which must stay valid for
 * as long as they are used.
 *
 * \return #ANCHORPACK_OK.
 */
ANCHORPACK_API anchorpack_status anchorpack_options_set_progress(anchorpack_options *options,
                                                                 anchorpack_progress_fn progress,
                                                                 void *user);

/** \} */

/**
 * \defgroup constructions Constructions
 * Fast algorithms that build one packing by a fixed rule. They give the same bits on every
 * platform and with any number of threads. They ignore epsilon, backend, effort, seed and start.
 *
 * Each returns #ANCHORPACK_OK, #ANCHORPACK_ERROR_UNSUPPORTED_SHAPE,
 * #ANCHORPACK_ERROR_UNSUPPORTED_ANCHOR, #ANCHORPACK_ERROR_MEMORY_LIMIT or
 * #ANCHORPACK_ERROR_NO_MEMORY. A time limit or cancellation gives #ANCHORPACK_OK and the boxes
 * placed so far. Guarantees hold for #ANCHORPACK_STOP_COMPLETE, up to the rounding of coordinates.
 *
 * Among equally large candidates the lowest point index wins, then the first corner in the order
 * of #anchorpack_anchor_values, then the widest box. Squares are compared by side, and rectangles
 * by their area as computed in doubles.
 * \{
 */

/**
 * Cuts the domain into horizontal strips of two points or one, leaves one strip empty, and packs
 * each of the others optimally. Rectangles, any corner. O(n log n) time.
 *
 * Coverage is at least 7(n-1)/(12(n+1)) for odd n, 7n/(12(n+2)) for even n, and n/(2(n+1)).
 */
ANCHORPACK_API anchorpack_status anchorpack_strip(const anchorpack_points *points,
                                                  const anchorpack_options *options,
                                                  anchorpack_packing **out);

/**
 * Places squares by four rules on a quadtree. Squares, any corner. O(n log n) time.
 *
 * For n > 0 the area is at least 1/6 of the square of the domain's shorter side.
 */
ANCHORPACK_API anchorpack_status anchorpack_quadtree(const anchorpack_points *points,
                                                     const anchorpack_options *options,
                                                     anchorpack_packing **out);

/**
 * Always places the largest box that is still possible. Squares or rectangles, any corner.
 * Near-linear time on ordinary input.
 *
 * Squares reach at least 9/47 of the optimum. No ratio is known for rectangles.
 */
ANCHORPACK_API anchorpack_status anchorpack_greedy(const anchorpack_points *points,
                                                   const anchorpack_options *options,
                                                   anchorpack_packing **out);

/**
 * The greedy algorithms for one corner. Squares or rectangles; lower-left or another fixed corner.
 * Near-linear time on ordinary input.
 *
 * Squares are placed largest first, and reach at least 1/3 of the optimum. Rectangles are placed
 * in the order of anchorpack_tile(), each as large as it can be, and never cover less than there.
 */
ANCHORPACK_API anchorpack_status anchorpack_lower_left_greedy(const anchorpack_points *points,
                                                              const anchorpack_options *options,
                                                              anchorpack_packing **out);

/**
 * Gives each point the largest rectangle in its upper-right quadrant minus the quadrants of
 * earlier points. Rectangles; lower-left or another fixed corner, which is a reflection.
 * O(n log n) time.
 *
 * Points go by decreasing (x - x0) / width + (y - y0) / height in the domain, then by decreasing
 * x, decreasing y and increasing index. If the domain's own corner is one of the points, coverage
 * is at least 0.39.
 */
ANCHORPACK_API anchorpack_status anchorpack_tile(const anchorpack_points *points,
                                                 const anchorpack_options *options,
                                                 anchorpack_packing **out);

/** \} */

/**
 * \defgroup optimisers Optimisers and bounds
 * Algorithms that prove how close they are: #ANCHORPACK_STOP_COMPLETE means that the area is at
 * least (1 - epsilon) times the optimum. They take any corner (the default) or a fixed one. The
 * same input, options and build give the same bits with any number of threads, unless a time
 * limit or a cancellation cuts the run short.
 *
 * Besides the statuses of the constructions, each may return
 * #ANCHORPACK_ERROR_UNSUPPORTED_BACKEND, #ANCHORPACK_ERROR_BACKEND_FAILED to
 * #ANCHORPACK_ERROR_BACKEND_BOUND, and the statuses of anchorpack_validate() for its start.
 * \{
 */

/**
 * The best packing that the budget allows, with a proven gap. Rectangles or squares.
 *
 * It starts from the best construction, so their guarantees carry over, or from the caller's
 * packing if that is better. It stops when the gap is at most epsilon, or at the time limit or
 * work budget. Given enough time and memory it is exact; for squares at any corner, to any gap
 * above 0. Memory is linear in n.
 */
ANCHORPACK_API anchorpack_status anchorpack_solve(const anchorpack_points *points,
                                                  const anchorpack_options *options,
                                                  anchorpack_packing **out);

/**
 * The approximation scheme for squares: rounds the sides to a finite set of candidates and hands
 * them to the backend, whose running time it inherits.
 *
 * Epsilon 0 is exact for a fixed corner, and #ANCHORPACK_ERROR_NEEDS_EPSILON for any corner.
 * Candidates are counted first; too many give #ANCHORPACK_ERROR_MEMORY_LIMIT.
 */
ANCHORPACK_API anchorpack_status anchorpack_ptas(const anchorpack_points *points,
                                                 const anchorpack_options *options,
                                                 anchorpack_packing **out);

/**
 * The approximation scheme for rectangles: takes candidates from the grid of lines through the
 * points and hands them to the backend, whose running time it inherits. No built-in backend has
 * the quasi-polynomial bound that gives the scheme its name.
 *
 * Epsilon 0 is exact. Candidates, up to n^3 of them, are counted first; too many give
 * #ANCHORPACK_ERROR_MEMORY_LIMIT.
 */
ANCHORPACK_API anchorpack_status anchorpack_qptas(const anchorpack_points *points,
                                                  const anchorpack_options *options,
                                                  anchorpack_packing **out);

/**
 * The area of the *reach*: the union of all empty boxes that the options' shape (default
 * rectangle) and anchor rule (default any) allow. It bounds the optimum from above, up to
 * rounding. Near-linear time on ordinary input.
 *
 * | shape     | fixed corner | any corner                  |
 * |-----------|--------------|-----------------------------|
 * | rectangle | W(P)         | the whole domain, for n > 0 |
 * | square    | W_sq(P)      | R_sq(P)                     |
 *
 * \return #ANCHORPACK_OK, and only then is `*area` written; #ANCHORPACK_ERROR_STOPPED for a time
 *         limit or cancellation; #ANCHORPACK_ERROR_MEMORY_LIMIT; #ANCHORPACK_ERROR_NO_MEMORY.
 */
ANCHORPACK_API anchorpack_status anchorpack_reach(const anchorpack_points *points,
                                                  const anchorpack_options *options, double *area);

/** \} */

#ifdef __cplusplus
}
#endif

#endif /* ANCHORPACK_H */
