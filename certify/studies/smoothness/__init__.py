"""``certify smoothness``: the best λ and μ of a class, an instance and a run, side by side."""
