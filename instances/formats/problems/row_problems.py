"""A covering and a packing as they are written in JSON."""

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Literal

from instances import costs
from instances.applications.reading import row_json
from instances.basics.errors import located
from instances.basics.notes import listed
from instances.costs.curve import Curve
from instances.formats.cost_models import SetFunctionField, reweigh
from instances.formats.models import Amount, InstanceModel, Model, Name, amount_default, build_each
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Covering, Packing, Row, RowProblem


class RowEntry(Model):
    """The sum of coefficients[e]·x[e], against rhs."""

    name: Name | None = None
    coefficients: dict[Name, Amount]
    rhs: Amount = amount_default(1)


class _RowProblemFile(InstanceModel):
    builds: ClassVar[type[Covering | Packing]]

    resources: list[Name]
    objective: SetFunctionField
    rows: list[RowEntry]

    def build(self) -> Instance:
        return self.builds(self.resources, self.objective, build_rows(self.rows))

    def with_cost(self, curve: Curve) -> Instance:
        objective = reweigh(self.objective, curve, "the objective")
        return self.model_copy(update={"objective": objective}).build()

    def notes(self, instance: RowProblem) -> Iterable[str]:
        return ignored_parts(self.resources, instance)

    @staticmethod
    def keys_of(instance: RowProblem) -> dict[str, Any]:
        with located("objective"):
            objective = instance.objective.to_json()
        rows = list(map(row_json, instance.rows))
        return {"resources": list(instance.resources), "objective": objective, "rows": rows}


class CoveringFile(_RowProblemFile):
    """Select resources of least cost so that every row reaches its rhs. Rows arrive in order."""

    builds = Covering
    problem: Literal["covering"]


class PackingFile(_RowProblemFile):
    """Select resources of most value so that no row passes its rhs. Resources arrive in order."""

    builds = Packing
    problem: Literal["packing"]


def build_rows(entries: list[RowEntry], key: str = "rows") -> list[Row]:
    return build_each(key, entries, lambda row: Row(row.coefficients, row.rhs, row.name))


def ignored_parts(written: Iterable[str], instance: RowProblem) -> Iterator[str]:
    """A note on each part of a file, with these resources, that plays no part in its instance."""
    if gone := [name for name in written if name not in instance.position]:
        yield f"left out, since a row with the limit 0 forbids them: {listed(gone)}"
    if isinstance(function := instance.objective, costs.Coverage):
        held = {item for items in function.sets.values() for item in items}
        if unheld := [item for item in function.values if item not in held]:
            yield f"no set holds these items, so their values play no part: {listed(unheld)}"
