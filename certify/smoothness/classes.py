"""Which argument decides the class of a curve."""

from certify.smoothness.any_loads import PowerSums, Slopes, Unsmooth
from certify.smoothness.equal_loads import CostClass
from certify.smoothness.unit_loads import PowerTail, StraightTail
from instances.basics.errors import InputError, UnfinishedError
from instances.basics.numbers import ONE, ZERO, show
from instances.costs.curve import Curve
from instances.costs.piecewise import Piecewise
from instances.costs.plateau import Plateau
from instances.costs.powers import Power, Powers


def class_of(curve: Curve, unit_loads: bool) -> tuple[str, CostClass]:
    """What the class is called, and the class. A sum of powers stands for all of its degree."""
    if isinstance(curve, Plateau) and (curve.m1 == curve.m2 or not curve.value(curve.m2)):
        curve = curve.power
    if (k := curve.degree) == 1:
        return "linear costs", Slopes(Power(1))
    if k is not None:
        name = f"non-negative sums of powers in [1, {show(k)}]"
        return name, PowerTail(Power(k), k) if unit_loads else PowerSums(k)
    return "this curve", _own_class(curve, unit_loads)


def _own_class(curve: Curve, unit_loads: bool) -> CostClass:
    if isinstance(curve, Piecewise):
        if not curve.monotone:
            raise InputError("the theorem needs a cost that never falls", "cost")
        return StraightTail(curve) if unit_loads else Slopes(curve)
    if isinstance(curve, Plateau):
        if not unit_loads:
            return Unsmooth(curve, curve.m2)
        if (k := curve.power.degree) is None:
            return Unsmooth(curve, None)
        return StraightTail(curve) if k == ONE else PowerTail(curve, k)
    if curve.affine:
        return StraightTail(curve) if unit_loads else Unsmooth(curve, ZERO)
    if isinstance(curve, Powers) and all(k < 1 for c, k in curve.terms if c):
        return Unsmooth(curve, None)
    raise UnfinishedError("no argument covers every load of this curve; give an instance instead")
