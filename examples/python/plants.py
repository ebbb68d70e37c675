"""The model of plants.bar: four plants with economies of scale supply six towns."""

import globopt
import numpy as np

plants = ["north", "river", "coast", "hills"]
capacity = np.array([220, 180, 250, 160])
price = np.array([62, 55, 70, 48])
demand = np.array([60, 45, 80, 50, 70, 55])
freight = np.array([[2, 3, 6, 8, 9, 5], [5, 2, 3, 6, 8, 7], [8, 6, 4, 2, 3, 7], [5, 8, 8, 6, 4, 2]])

m = globopt.Model()
output = m.add_variables(4, upper=capacity)
shipped = m.add_variables((4, 6))
m.add(shipped.sum(axis=1) == output)
m.add(shipped.sum(axis=0) >= demand)
m.minimize((freight * shipped).sum() + price @ globopt.sqrt(output))

result = globopt.solve(m, time_limit=60)
print(f"{result.status}: cost {result.objective:.2f}")
for plant, amount in zip(plants, result.value(output), strict=True):
    print(f"{plant} makes {amount:g}")
