/* One flow problem through both engines: 5 units go from node 0 to node 2, directly (arc 0) or by way of node 1. */
#include "test.h"

static int holds(const globopt_lp *lp, const char *name, const double *wanted) {
    double values[3];
    OK(globopt_get_array(lp, name, 3, values, NULL));
    return near(values[0], wanted[0]) && near(values[1], wanted[1]) && near(values[2], wanted[2]);
}

static void exercise(globopt_lp *lp) {
    double y[3];
    OK(globopt_lp_solve(lp));
    CHECK(has_status(lp, "optimal") && near(number(lp, "objective"), 17));
    CHECK(holds(lp, "x", DOUBLES(2, 3, 3)) && holds(lp, "reduced_costs", DOUBLES(0, -1, 0)));
    CHECK(globopt_get_array(lp, "duals", 3, y, NULL) == GLOBOPT_OK && near(y[0] - y[2], 4));

    FAILS(globopt_lp_set_cost(lp, 3, 1), GLOBOPT_ERROR_ARGUMENT, lp, "column 3");
    FAILS(globopt_lp_set_cost(lp, 0, NAN), GLOBOPT_ERROR_ARGUMENT, lp, "NaN");
    FAILS(globopt_lp_set_bounds(lp, 0, 0, NAN), GLOBOPT_ERROR_ARGUMENT, lp, "NaN");
    OK(globopt_lp_solve(lp));
    CHECK(has_status(lp, "optimal") && number(lp, "lp_iterations") == 0);

    OK(globopt_lp_set_cost(lp, 0, 1));
    CHECK(globopt_get_array(lp, "x", 3, y, NULL) == GLOBOPT_ERROR_UNAVAILABLE);
    OK(globopt_lp_solve(lp));
    CHECK(holds(lp, "x", DOUBLES(5, 0, 0)));

    OK(globopt_lp_set_bounds(lp, 0, 0, 1));
    OK(globopt_lp_solve(lp));
    CHECK(has_status(lp, "infeasible"));
    CHECK(globopt_get_array(lp, "farkas", 3, y, NULL) == GLOBOPT_OK && y[0] > y[2]);
    FAILS(globopt_get_array(lp, "duals", 3, y, NULL), GLOBOPT_ERROR_UNAVAILABLE, lp, "infeasible");

    for (int arc = 0; arc < 3; arc++) OK(globopt_lp_set_bounds(lp, arc, -HUGE_VAL, HUGE_VAL));
    OK(globopt_lp_solve(lp));
    CHECK(has_status(lp, "unbounded"));
    CHECK(globopt_get_array(lp, "ray", 3, y, NULL) == GLOBOPT_OK && y[0] > 0 && near(y[1], -y[0]));
}

void test_lp(void) {
    const double *cost = DOUBLES(4, 1, 2), *lower = DOUBLES(0, 0, 0), *upper = DOUBLES(HUGE_VAL, 3, HUGE_VAL);
    const double *supply = DOUBLES(5, 0, -5);
    globopt_lp *lp = globopt_lp_new();
    FAILS(globopt_lp_solve(lp), GLOBOPT_ERROR_ARGUMENT, lp, "no problem");
    FAILS(globopt_lp_set_cost(lp, 0, 1), GLOBOPT_ERROR_ARGUMENT, lp, "column 0");

    OK(globopt_lp_load(lp, 3, 3, STARTS(0, 2, 4, 6), INTS(0, 2, 1, 0, 1, 2), DOUBLES(1, -1, -1, 1, 1, -1), cost, lower,
                       upper, supply, supply));
    exercise(lp);

    OK(globopt_lp_load_network(lp, 3, 3, INTS(0, 0, 1), INTS(2, 1, 2), cost, lower, upper, supply, supply));
    FAILS(globopt_lp_load_network(lp, 3, 1, INTS(0), INTS(3), cost, lower, upper, supply, supply),
          GLOBOPT_ERROR_ARGUMENT, lp, "head[0] is 3");
    exercise(lp);
    OK(globopt_free(lp));
}
