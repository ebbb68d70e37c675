/* Three plants must make 13 units between them, and a plant's cost grows as the square root of its output.
 *
 *     cc plants.c $(pkg-config --cflags --libs globopt) -o plants
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <globopt.h>

static void check(int code, const void *handle) {
    if (code != GLOBOPT_OK) {
        fprintf(stderr, "error %d: %s\n", code, globopt_last_error(handle));
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    const double zero[] = {0, 0, 0}, capacity[] = {9, 9, 4}, ones[] = {1, 1, 1}, price[] = {3, 2, 2.5};
    const double demand = 13, no_limit = HUGE_VAL;
    const globopt_expr output[] = {0, 1, 2}; /* a variable's number is its expression */
    const int64_t one_sum[] = {0, 3};
    globopt_expr root[3], cost;

    globopt_model *model = globopt_model_new();
    check(globopt_add_variables(model, 3, zero, capacity, NULL), model);
    check(globopt_add_rows(model, 1, one_sum, output, ones, &demand, &no_limit, NULL), model);
    check(globopt_apply(model, GLOBOPT_SQRT, 3, 1, output, root), model);
    check(globopt_sums(model, 1, one_sum, root, price, NULL, &cost), model);
    check(globopt_set_objective(model, GLOBOPT_MINIMIZE, cost), model);

    const char *status;
    double objective, x[3];
    globopt_solver *solver = globopt_solver_new();
    check(globopt_set_option(solver, "time-limit", "60"), solver);
    check(globopt_solve(solver, model), solver);
    check(globopt_get_text(solver, "status", &status), solver);
    check(globopt_get_number(solver, "objective", &objective), solver);
    check(globopt_get_array(solver, "x", 3, x, NULL), solver);
    printf("%s: cost %g with outputs %g, %g, %g\n", status, objective, x[0], x[1], x[2]);

    globopt_free(solver);
    globopt_free(model);
    return EXIT_SUCCESS;
}
