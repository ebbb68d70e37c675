/* Checkpoints, the memory limit, and a search in pieces. */
#define _POSIX_C_SOURCE 200809L
#include <stdlib.h>
#include <unistd.h>

#include "test.h"

/* Packs as much as fits in 1001 of items that cannot be divided: the sum of x - x*x <= 0 leaves each x at 0 or 1. The
 * sizes are even, and the optimum is 1000. */
static globopt_model *new_packing(void) {
    enum { N = 16 };
    globopt_model *model = globopt_model_new();
    globopt_expr term[2 * N], objective;
    double size[N], sign[2 * N];
    for (int j = 0; j < N; j++) OK(globopt_add_variables(model, 1, DOUBLES(0), DOUBLES(1), NULL));
    for (int j = 0; j < N; j++) {
        term[j] = j, size[j] = 100 + 2 * j * j, sign[j] = 1, sign[N + j] = -1;
        OK(globopt_apply(model, GLOBOPT_PRODUCT, 1, 2, INTS(j, j), &term[N + j]));
    }
    OK(globopt_add_rows(model, 1, STARTS(0, 2 * N), term, sign, DOUBLES(-HUGE_VAL), DOUBLES(0), NULL));
    OK(globopt_add_rows(model, 1, STARTS(0, N), term, size, DOUBLES(-HUGE_VAL), DOUBLES(1001), NULL));
    OK(globopt_sums(model, 1, STARTS(0, N), term, size, NULL, &objective));
    OK(globopt_set_objective(model, GLOBOPT_MAXIMIZE, objective));
    return model;
}

static int warns(const globopt_solver *solver, const char *words) {
    const char *text;
    OK(globopt_get_text(solver, "warning", &text));
    return strstr(text, words) != NULL;
}

static void test_checkpoint(const globopt_model *m) {
    char path[] = "/tmp/globopt-checkpoint-XXXXXX";
    CHECK(close(mkstemp(path)) == 0);
    globopt_solver *s = globopt_solver_new();
    OK(globopt_set_option(s, "checkpoint", path));
    OK(globopt_set_option(s, "resume", "true"));
    OK(globopt_set_option(s, "node-limit", "5"));
    OK(globopt_solve(s, m));
    CHECK(has_status(s, "node_limit") && number(s, "nodes") == 5 && warns(s, "afresh"));
    OK(globopt_solve(s, m));
    CHECK(number(s, "nodes") == 10 && !warns(s, "afresh"));
    OK(globopt_set_option(s, "resume", "false"));
    FAILS(globopt_solve(s, m), GLOBOPT_ERROR_REFUSED, s, "unfinished search");
    CHECK(remove(path) == 0);
    OK(globopt_free(s));
}

static void test_memory_limit(void) {
    globopt_model *m = new_hard_model();
    globopt_solver *s = globopt_solver_new();
    OK(globopt_set_option(s, "memory-limit", "1"));
    OK(globopt_set_option(s, "time-limit", "60"));
    OK(globopt_solve(s, m));
    CHECK(has_status(s, "memory_limit") && number(s, "bound") > 0);
    OK(globopt_free(s));
    OK(globopt_free(m));
}

/* Every third piece is taken back, and every report is merged twice. */
static void test_search(const globopt_model *m) {
    globopt_solver *s = globopt_solver_new();
    globopt_worker *worker[] = {globopt_worker_new(), globopt_worker_new()};
    globopt_bytes piece[2], report;
    int32_t count, pieces = 0;
    OK(globopt_set_option(s, "threads", "1"));
    for (int k = 0; k < 2; k++) OK(globopt_worker_load(worker[k], s, m));
    OK(globopt_coordinate(s, m));
    while (!number(s, "done")) {
        OK(globopt_split(s, 2, piece, &count));
        CHECK(count > 0 && number(s, "bound") > 1000 - 1e-6);
        for (int k = 0; k < count; k++) {
            report = piece[k];
            if (++pieces % 3) OK(globopt_work(worker[k], piece[k], 0, &report));
            OK(globopt_merge(s, report));
            OK(globopt_merge(s, report));
        }
    }
    OK(globopt_finish(s));
    CHECK(pieces > 3 && has_status(s, "optimal") && near(number(s, "objective"), 1000));
    int64_t length;
    OK(globopt_get_array(s, "history", 0, NULL, &length));
    CHECK(length >= 6);
    for (int k = 0; k < 2; k++) OK(globopt_free(worker[k]));
    OK(globopt_free(s));
}

static void test_misuse(const globopt_model *m) {
    globopt_solver *s = globopt_solver_new();
    globopt_worker *w = globopt_worker_new();
    globopt_model *other = new_region();
    globopt_bytes piece, report;
    int32_t count;
    FAILS(globopt_split(s, 1, &piece, &count), GLOBOPT_ERROR_UNAVAILABLE, s, "globopt_coordinate");
    OK(globopt_coordinate(s, m));
    FAILS(globopt_get_array(s, "x", 0, NULL, NULL), GLOBOPT_ERROR_UNAVAILABLE, s, "until a solve has ended");
    FAILS(globopt_split(s, 1, &piece, NULL), GLOBOPT_ERROR_ARGUMENT, s, "count is NULL");
    OK(globopt_split(s, 1, &piece, &count));
    CHECK(count == 1);
    FAILS(globopt_work(w, piece, 0, &report), GLOBOPT_ERROR_UNAVAILABLE, w, "globopt_worker_load");
    FAILS(globopt_worker_load(w, NULL, m), GLOBOPT_ERROR_HANDLE, w, "solver");
    OK(globopt_worker_load(w, s, other));
    FAILS(globopt_work(w, piece, NAN, &report), GLOBOPT_ERROR_ARGUMENT, w, "seconds is NaN");
    FAILS(globopt_work(w, piece, 0, &report), GLOBOPT_ERROR_REFUSED, w, "another model");
    piece.size--;
    FAILS(globopt_merge(s, piece), GLOBOPT_ERROR_REFUSED, s, "damaged");
    piece.size = -1;
    FAILS(globopt_merge(s, piece), GLOBOPT_ERROR_ARGUMENT, s, "report.size is -1");
    OK(globopt_finish(s));
    CHECK(has_status(s, "interrupted") && number(s, "open_nodes") > 0);
    FAILS(globopt_finish(s), GLOBOPT_ERROR_UNAVAILABLE, s, "globopt_coordinate");
    OK(globopt_free(other));
    OK(globopt_free(w));
    OK(globopt_free(s));
}

void test_pieces(void) {
    globopt_model *m = new_packing();
    test_checkpoint(m);
    test_memory_limit();
    test_search(m);
    test_misuse(m);
    OK(globopt_free(m));
}
