"""What comparing expressions gives."""

from typing import NoReturn

from ._arrays import Floats, Shape
from ._store import Store
from ._sums import Sums


class Constraint:
    """An array of rows for `Model.add`, made by `<=`, `>=`, `==` or `Expression.between`."""

    def __init__(self, store: Store, shape: Shape, body: Sums, lower: Floats, upper: Floats) -> None:
        self._store, self._shape, self._body, self._lower, self._upper = store, shape, body, lower, upper

    def __repr__(self) -> str:
        return f"<globopt.Constraint of shape {self._shape}>"

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a constraint is neither true nor false: write a <= e <= b as e.between(a, b),"
            " and use globopt.minimum and globopt.maximum for min and max"
        )
