/* The functions that take a void pointer. Go's collector would inspect its value, so it crosses as an integer. */

#include "_cgo_export.h"

int globopt_free(void *handle) { return goFree((uintptr_t)handle); }

const char *globopt_last_error(const void *handle) {
    const char *message = goLastError((uintptr_t)handle);
    return message ? message : "the handle is NULL or has been freed";
}

int globopt_interrupt(void *handle) { return goInterrupt((uintptr_t)handle); }

int globopt_get_number(const void *handle, const char *name, double *value) {
    return goGetNumber((uintptr_t)handle, name, value);
}

int globopt_get_text(const void *handle, const char *name, const char **text) {
    return goGetText((uintptr_t)handle, name, text);
}

int globopt_get_array(const void *handle, const char *name, int64_t capacity, double *values, int64_t *length) {
    return goGetArray((uintptr_t)handle, name, capacity, values, length);
}

int globopt_set_progress(globopt_solver *solver, globopt_progress progress, void *user) {
    return goSetProgress(solver, progress, (uintptr_t)user);
}

int globopt_call(globopt_model *model, const char *name, globopt_function value, globopt_function gradient, void *user,
                 int32_t curvature, const int32_t *monotone, int32_t arity, const globopt_expr *operand,
                 const double *lower, const double *upper, globopt_expr *result) {
    return goCall(model, name, value, gradient, (uintptr_t)user, curvature, monotone, arity, operand, lower, upper,
                  result);
}
