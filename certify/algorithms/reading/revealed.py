"""What an online LP has revealed so far, whether it was written by rows or by columns."""

from fractions import Fraction

from certify.algorithms.protocol import LPSetup
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP


class RevealedLP:
    """``entries[row][variable]`` and ``columns[variable][row]`` hold the coefficients but 0."""

    def __init__(self, setup: LPSetup | OnlineLP) -> None:
        self.variables: dict[str, LPVariable] = {}
        self.rows: dict[str, LPRow] = {}
        self.entries: dict[str, dict[str, Fraction]] = {}
        self.columns: dict[str, dict[str, Fraction]] = {}
        self._waiting = setup.variables, setup.rows

    def reveal(self, arrival: LPArrival) -> tuple[list[LPVariable], list[LPRow]]:
        """The new variables and rows. Those known at the start come with the first arrival."""
        variables = [*self._waiting[0], *arrival.variables]
        rows, self._waiting = [*self._waiting[1], *arrival.rows], ((), ())
        for variable in variables:
            self.variables[variable.name], self.columns[variable.name] = variable, {}
        for row in rows:
            self.rows[row.name], self.entries[row.name] = row, {}
        by_rows = [(row.name, name, a) for row in rows for name, a in row.coefficients.items()]
        by_columns = [(row, own.name, a) for own in variables for row, a in own.column.items()]
        for row_name, name, a in by_rows + by_columns:
            if a:
                self.entries[row_name][name] = self.columns[name][row_name] = a
        return variables, rows


def divided_relation(row: LPRow) -> str | None:
    """The row's relation to 1, once it is divided by its right-hand side. None if that is 0."""
    if row.rhs < 0:
        return {"<=": ">=", ">=": "<=", "=": "="}[row.relation]
    return row.relation if row.rhs else None


def spans_unit(variable: LPVariable) -> bool:
    """Whether its least value is 0, and its bounds allow 1."""
    return variable.lower == 0 and (variable.upper is None or variable.upper >= 1)
