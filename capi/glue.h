/* What the Go side needs beside the public header, which it includes so that the C compiler checks every exported
 * function against its declaration. */
#ifndef GLOBOPT_GLUE_H
#define GLOBOPT_GLUE_H

#include <stdlib.h>

#include "globopt.h"

/* Go can spell const only through a name. */
typedef const char const_char;
typedef const char *const const_string;
typedef const double const_double;
typedef const int32_t const_int32;
typedef const int64_t const_int64;
typedef const globopt_model const_model;
typedef const globopt_solver const_solver;

/* A handle is a number and a user pointer may be one, so Go holds neither as a pointer. */
static inline int call_function(globopt_function function, int32_t arity, const double *y, double *out, uintptr_t user) {
    return function(arity, y, out, (void *)user);
}

static inline int call_progress(globopt_progress progress, uintptr_t solver, uintptr_t user) {
    return progress((globopt_solver *)solver, (void *)user);
}

#endif
