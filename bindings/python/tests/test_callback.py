import gc
import math
import threading

import globopt
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

REGION = {"A_ub": [[1, 1], [-1, -1]], "b_ub": [16, -13], "bounds": (0, 9)}


def joint_cost(y):
    return math.sqrt(4 * y[0] + y[1] + 11)


class Mistake(BaseException):
    pass


def fail(_):
    raise Mistake("on purpose")


def test_a_function_of_affine_expressions_outlives_its_last_reference(region):
    model, x, y = region
    model.minimize(globopt.call(lambda v: joint_cost(v), [x + y - 13, 25 - y], curvature="concave", lower=0))
    gc.collect()
    assert globopt.solve(model).objective == pytest.approx(math.sqrt(27))


def test_a_convex_function_with_a_gradient():
    asked = []

    def gradient(y):
        asked.append(y)
        return 2 * (y - [5, 6])

    result = globopt.optimize(
        fun=lambda y: ((y - [5, 6]) ** 2).sum(), gradient=gradient, curvature="convex", maximize=True, **REGION
    )
    assert result.objective == pytest.approx(20) and asked


def test_a_monotone_function_with_jumps():
    result = globopt.optimize(fun=lambda y: np.floor(y + 0.25).prod(), monotone="increasing", maximize=True, **REGION)
    assert (result.status, result.objective) == ("optimal", 64)
    mixed = ["increasing", "decreasing"]
    assert globopt.optimize(fun=lambda y: y[0] / (1 + y[1]), monotone=mixed, **REGION).objective == pytest.approx(0.4)


@pytest.mark.parametrize("threads", [None, 2])
@pytest.mark.parametrize("where", ["fun", "gradient", "progress"])
def test_an_exception_comes_back_as_itself(where, threads):
    arguments = {"fun": joint_cost, "curvature": "concave", "threads": threads} | {where: fail}
    with pytest.raises(Mistake, match="on purpose") as caught:
        globopt.optimize(**arguments, **REGION)
    assert caught.traceback[-1].name == "fail"


def test_a_model_is_usable_after_an_exception(region):
    model, *_ = region
    behaviour = [fail]
    model.minimize(globopt.call(lambda y: behaviour[0](y), model.variables, curvature="concave", lower=0))
    with pytest.raises(Mistake):
        globopt.solve(model)
    behaviour[0] = lambda _: math.nan
    with pytest.raises(globopt.ModelError, match="returned NaN"):
        globopt.solve(model)
    behaviour[0] = joint_cost
    assert globopt.solve(model).objective == pytest.approx(6)


def test_functions_run_on_one_thread_by_default():
    random, seen = np.random.default_rng(2), set()
    matrix, rows = random.normal(size=(30, 30)), random.uniform(size=(40, 30))

    def cost(y):
        seen.add(threading.get_ident())
        return -np.linalg.norm(matrix @ y)

    result = globopt.optimize(fun=cost, curvature="concave", A_ub=rows, b_ub=np.ones(40), node_limit=600)
    assert result.status == "node_limit" and len(seen) == 1


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, sparse.coo_matrix])
def test_one_call_agrees_with_linprog(form):
    random = np.random.default_rng(3)
    rows, equations = random.uniform(size=(5, 4)), random.uniform(size=(1, 4))
    bounds = [(0, None), (None, 0.5), (-1, 1), (-np.inf, 2)]
    arguments = (-random.uniform(size=4), form(rows), np.ones(5), form(equations), [0.25], bounds)
    assert globopt.optimize(*arguments).objective == pytest.approx(linprog(*arguments).fun)
    assert globopt.optimize([0, 0], Q=form([[2, -1], [-1, 0]]), **REGION).objective == pytest.approx(-20.25)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"c": [1, 2, 3], **REGION}, "disagree"),
        ({"c": [1], "A_ub": [[1]]}, "together"),
        ({"A_eq": [[1], [2]], "b_eq": [1]}, "1 elements for the 2 rows"),
        ({"A_ub": [[1, np.nan]], "b_ub": [1]}, r"A_ub\[0, 1\] is nan"),
        ({"Q": [[1, 2]]}, "square"),
        ({"c": [1], "bounds": [1, 2, 3]}, "pair"),
        ({"c": [1], "curvature": "concave"}, "fun"),
        ({"fun": sum, "curvature": "concave"}, "number of variables"),
        ({"fun": sum, **REGION}, "declaration"),
        ({"fun": sum, "curvature": "flat", **REGION}, "flat"),
        ({"fun": sum, "monotone": ["increasing"], **REGION}, "list of 2"),
        ({"fun": joint_cost, "curvature": "concave", "gradient": sum, **REGION}, "1 elements for 2"),
    ],
)
def test_mistakes(arguments, words):
    with pytest.raises(ValueError, match=words):
        globopt.optimize(**arguments)
