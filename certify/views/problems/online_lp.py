"""How an online LP is told: in its own names, with a y for each row and a z for an upper bound."""

import heapq
import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import ClassVar

from certify.views.problems.constraints import ChainLine, Constraint, Notes, PricedDual
from certify.views.problems.interface import Formulation, ProblemView
from certify.views.problems.narration import MOST_OPTIONS, Decision, Narrator, which_are_shown
from certify.views.problems.statement import (
    Part,
    Statement,
    amounts_text,
    linear_text,
    listed,
    part,
)
from certify.views.symbols import (
    MOST_TERMS,
    RELATIONS,
    Inequality,
    Term,
    labelled,
    number,
    sum_text,
    terms_of,
    unlabelled,
)
from instances.basics import clock
from instances.basics.errors import shorten
from instances.basics.notes import counted
from instances.basics.numbers import ZERO, total
from instances.problems.any_problem import Fractional
from instances.problems.lp_duals import LPDuals
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP
from lp_models.optimum.candidate import Candidate
from lp_models.solving.linear_program import Label

_MOST_ROWS = 3
_RULES = {"rising": "may rise later", "free": "may change later"}


def _size(step: OnlineLP | LPArrival) -> str:
    parts = ((step.variables, "variable"), (step.rows, "row"))
    return " and ".join(counted(len(own), noun) for own, noun in parts if own)


def _restrictions(own: LPVariable) -> list[str]:
    """How it differs from a variable that is at least 0, and is decided once."""
    ends = [("at least", own.lower), ("at most", own.upper)]
    facts = [f"{side} {number(end)}" for side, end in ends if end]
    facts += ["at most 0"] * (own.upper == 0)
    facts += ["no lower bound"] * (own.lower is None) + ["whole"] * own.integer
    return facts + ([_RULES[own.rule]] if own.rule in _RULES else [])


def _variable_text(own: LPVariable, lp: OnlineLP) -> str:
    facts = [f"{'cost' if lp.sign > 0 else 'value'} {number(own.cost)}", *_restrictions(own)]
    facts += [f"enters the rows {amounts_text(own.column)}"] * bool(own.column)
    return ", ".join(facts)


def arrival_outline(arrival: LPArrival) -> str:
    """Its name, with the earlier rows and variables that it touches."""
    own = {variable.name for variable in arrival.variables}
    touched = [row for variable in arrival.variables for row in variable.column]
    touched += [name for row in arrival.rows for name in row.coefficients if name not in own]
    names = shorten(" ".join(dict.fromkeys(touched)), 30)
    return shorten(arrival.name, 20) + (f" ({names})" if names else "")


def _row_text(row: LPRow, lp: OnlineLP) -> str:
    terms = [linear_text(row.coefficients, "")] * bool(row.coefficients)
    terms += ["(variables that enter it)"] * bool(lp.entries[row.name].keys() - row.coefficients)
    return f"{' + '.join(terms) or 0} {RELATIONS[row.relation]} {number(row.rhs)}"


def _data_text(data: object) -> str:
    return shorten(json.dumps(data, ensure_ascii=False, default=str), 120)


class _Parts:
    """Which parts of the general form an LP has. Its formulas leave out the others."""

    def __init__(self, lp: OnlineLP) -> None:
        variables = lp.all_variables.values()
        self.turned = any(lp.direction(row) < 0 for row in lp.all_rows)
        self.equalities = any(row.relation == "=" for row in lp.all_rows.values())
        self.upper = any(own.upper is not None for own in variables)
        self.lower = any(own.lower for own in variables)
        self.free = any(own.lower is None for own in variables)
        self.constant = "constant + " * bool(lp.constant)
        self.plus, self.minus = "+−" if lp.sign > 0 else "−+"


class _Dual(PricedDual):
    instance: OnlineLP
    duals: LPDuals

    @property
    def objective(self) -> Fraction:
        return self.duals.against(self.instance).value

    def variables(self) -> dict[Label, Fraction]:
        return labelled("y", self.duals.rows) | labelled("z", self.duals.upper)

    def _variable(self, name: str) -> Constraint:
        """Σ s·a·y ∓ z against the cost. In a long sum the multipliers that are not 0 come first."""
        lp, y, own = self.instance, self.duals.rows, self.instance.all_variables[name]
        left = [
            Term(Label("y", (row,)), y.get(row, ZERO), lp.direction(row) * a)
            for row, a in lp.columns[name].items()
        ]
        if own.upper is not None:
            left.append(Term(Label("z", (name,)), self.duals.upper.get(name, ZERO), -lp.sign))
        if len(left) > MOST_TERMS:
            left.sort(key=lambda term: not term.value)
        cost, relation = Term(Label("cost", (name,)), own.cost), "=" * (own.lower is None)
        return self.judged("variable", f"variable {name}", left, [cost], relation)

    def tightest(
        self, best: Candidate | None, keep: int, notes: Notes
    ) -> Sequence[Iterator[Constraint]]:
        return [map(self._variable, clock.ticking(self.instance.all_variables))]

    def negative_multipliers(self) -> Iterator[Constraint]:
        for label, value in self.variables().items():
            name, of_row = str(label.names[0]), label.symbol == "y"
            if value < 0 and not (of_row and self.instance.all_rows[name].relation == "="):
                where = f"multiplier of {'row' if of_row else 'the upper bound of'} {name}"
                yield Constraint("sign", where, value, ">=", ZERO, "violated", [Term(label, value)])

    def solution_text(self, best: Candidate) -> str:
        used = [f"{shorten(name)} = {number(x)}" for name, x in best.solution.items() if x]
        more = [f"and {len(used) - MOST_TERMS:,} more"] * (len(used) > MOST_TERMS)
        return "with " + (", ".join(used[:MOST_TERMS] + more) or "every variable 0")

    def chain(self, best: Candidate) -> list[ChainLine]:
        lp, has, x = self.instance, _Parts(self.instance), self.instance.completed(best.solution)
        duals, s = self.duals.against(lp), "s·" * has.turned
        moved = {
            k: rise for k, own in lp.all_variables.items() if (rise := x[k] - (own.lower or 0))
        }
        middle = best.value - lp.sign * total(duals.slack(k) * rise for k, rise in moved.items())

        def formula(side: str, upper: str) -> str:
            bounds = f" {has.minus} Σ {upper}·z" * has.upper + f" {has.plus} Σ lower·r" * has.lower
            return f"{has.constant}Σ {s}{side}·y{bounds}"

        rows = "x meets every row" + " and upper bound" * has.upper
        signs = "each inequality's multiplier is at least 0"
        which = "above its lower bound" if has.lower else "that is not 0"
        return [
            ChainLine("", formula("rhs", "upper"), duals.value, "the dual objective"),
            self.line(
                formula("(a·x)", "x"),
                middle,
                f"{rows}, and {signs}",
                [*self.negative_multipliers()],
            ),
            self.line(
                f"{has.constant}Σ cost·x",
                best.value,
                f"the constraint of each variable {which}",
                list(map(self._variable, moved)),
            ),
        ]


class _Narrator(Narrator):
    instance: OnlineLP
    arrival: LPArrival

    def decision(self, after: Fractional) -> Decision:
        before, known = self.before, self.instance.all_variables
        moved = {name: abs(x - before[name]) for name, x in after.items() if x != before[name]}
        names = dict.fromkeys([*moved, *(own.name for own in self.arrival.variables)])
        names |= {name: None for row in self.arrival.rows for name in row.coefficients}
        shown = set(heapq.nlargest(MOST_OPTIONS, names, key=lambda name: moved.get(name, ZERO)))
        order = [name for name in after if name in shown]
        rows = [
            (shorten(k), known[k].rule, *map(number, (known[k].cost, before[k], after[k])))
            for k in order
        ]
        answer = "Nothing changes."
        if moved:
            change = total(known[name].cost * (after[name] - before[name]) for name in moved)
            how = f"{'rises' if change > 0 else 'falls'} by {number(abs(change))}"
            answer = f"The algorithm moves {counted(len(moved), 'variable')}, and the objective "
            answer += f"{how if change else 'stays as it was'}."
        question = self._revealed() + which_are_shown(len(shown), len(names), len(moved), "move")
        columns = ("variable", "rule", "cost", "before", "after")
        return Decision(question, columns, rows, [name in moved for name in order], answer)

    def _revealed(self) -> str:
        lp, variables, rows = self.instance, self.arrival.variables, self.arrival.rows
        sentences = [f"It brings {_size(self.arrival) or 'no variable and no row'}."]
        if self.arrival.name == lp.arrival_names[0] and _size(lp):
            sentences.insert(0, f"Known before this arrival: {_size(lp)}.")
        for row in rows[:_MOST_ROWS]:
            later = {v.name: v.column[row.name] for v in variables if row.name in v.column}
            asked = sum_text(terms_of("", {**row.coefficients, **later}))
            sentences.append(
                f"Row {shorten(row.name)} asks {asked} {RELATIONS[row.relation]} {number(row.rhs)}."
            )
        return " ".join(sentences)


class OnlineLPView(ProblemView[OnlineLP]):
    dual, narrator = _Dual, _Narrator
    arrival_noun = ""
    panels: ClassVar[Mapping[str, str]] = {
        "x": "Solution",
        "y": "Duals: y, of the rows",
        "z": "Duals: z, of the upper bounds",
    }
    opening = "Nothing is decided. Each variable is at the value within its bounds nearest 0."
    slackness = (
        "In an optimal primal, a variable is at its lower bound unless its constraint is tight"
    )
    slack_symbols = ("r", "constant")

    def statement(self) -> Statement:
        lp = self.instance

        def brings(arrival: LPArrival) -> tuple[str, str]:
            def variable(own: LPVariable) -> str:
                return f"{shorten(own.name)} ({_variable_text(own, lp)})"

            def row(own: LPRow) -> str:
                return f"row {shorten(own.name)}: {_row_text(own, lp)}"

            told = [listed(arrival.variables, variable)] * bool(arrival.variables)
            told += [listed(arrival.rows, row, "; ")] * bool(arrival.rows)
            told += [f"data {_data_text(arrival.data)}"] * (arrival.data is not None)
            return arrival.name, "; ".join(told) or "nothing"

        aim = "least total cost" if lp.sign > 0 else "greatest total value"
        task = (
            f"This linear program has {counted(len(lp.all_variables), 'variable')} and "
            f"{counted(len(lp.all_rows), 'row')}, and is revealed in "
            f"{counted(len(lp.arrivals), 'arrival')}. "
            "After each arrival, every row so far must hold. Unless it says otherwise, a variable "
            f"is at least 0, and is decided once, when it is revealed. The aim is the {aim}"
        )
        task += f", with a constant of {number(lp.constant)}." if lp.constant else "."
        parts = [
            part(
                "Variables known at the start",
                lp.variables,
                lambda v: (v.name, _variable_text(v, lp)),
            ),
            part("Rows known at the start", lp.rows, lambda row: (row.name, _row_text(row, lp))),
            Part("Also known", [("data", _data_text(lp.data))] * (lp.data is not None)),
            part("The arrivals", lp.arrivals, brings),
        ]
        return Statement(task, parts)

    def outline(self) -> list[tuple[str, str]]:
        lp, variables = self.instance, self.instance.all_variables

        def row(own: LPRow) -> tuple[str, str]:
            left = linear_text(lp.entries[own.name], "")
            return f"row {own.name}", f"{left} {RELATIONS[own.relation]} {number(own.rhs)}"

        objective = linear_text({name: own.cost for name, own in variables.items()}, "")
        objective += f", plus {number(lp.constant)}" * bool(lp.constant)
        rows = part("", lp.all_rows.values(), row)
        restricted: dict[str, list[str]] = {}
        for name, own in variables.items():
            for fact in _restrictions(own):
                restricted.setdefault(fact, []).append(name)
        data = [(step.name, step.data) for step in lp.arrivals if step.data is not None]
        data = [("the start", lp.data)] * (lp.data is not None) + data
        told = listed(data, lambda own: f"{_data_text(own[1])} at {shorten(own[0])}", "; ")
        return [
            ("arrivals", listed(lp.arrivals, arrival_outline, "; ")),
            ("minimise" if lp.sign > 0 else "maximise", objective),
            *rows.lines,
            *[("…", f"and {counted(rows.more, 'more row')}")] * bool(rows.more),
            *((fact, listed(names, shorten)) for fact, names in restricted.items()),
            *[("data", told)] * bool(data),
        ]

    def legend(self) -> list[str]:
        upper = ", and z that of a variable's upper bound" * _Parts(self.instance).upper
        return [
            "A variable's rule says when it may change: a fixed one only as it is revealed, a "
            "rising one only upward, and a free one at will. Its cost is its coefficient in the "
            f"objective. In the duals, y is the price of a row{upper}."
        ]

    def duals_from(self, values: Mapping[Label, Fraction]) -> LPDuals:
        return LPDuals(unlabelled("y", values), unlabelled("z", values))

    @property
    def level_names(self) -> Collection[str]:
        return self.instance.all_variables

    @property
    def start(self) -> tuple[Fraction, Fraction]:
        known = self.instance.prefix(0)
        return known.value_of({}), LPDuals({}).against(known).value

    def dual_after(self, duals: LPDuals, arrivals: int) -> PricedDual:
        """A variable adds its lower bound's term to the objective only once it is revealed."""
        return _Dual(self.instance.prefix(arrivals), duals)

    def advice(self, algorithm: str, failed: Sequence[str]) -> str | None:
        if algorithm == "myopic" and "primal" in failed:
            return (
                "The variables' rules left myopic no way on. Follow the run with certify explain."
            )
        return None

    def formulation(self) -> Formulation:
        lp, has = self.instance, _Parts(self.instance)
        sense, other = ("min", "max") if lp.sign > 0 else ("max", "min")
        usual, turned = "≥≤" if lp.sign > 0 else "≤≥"
        s, z = "s[i] " * has.turned, f" {has.minus} z[j]" * has.upper
        introduction = "Row *i* has the multiplier y[i]"
        introduction += ", and the upper bound of variable *j* has z[j]" * has.upper + "."
        introduction += f" s[i] is −1 for a {turned} row, and otherwise 1." * has.turned
        introduction += " r[j] is the slack of the dual's constraint *j*." * has.lower
        if any(own.integer for own in lp.all_variables.values()):
            introduction += " The LP drops the integer marks, and the optimum keeps them."
        relations = sorted({RELATIONS[row.relation] for row in lp.all_rows.values()}) or [usual]
        least = "lower[j]" if has.lower or has.free else "0"
        limits = f"{least} ≤ x[j] ≤ upper[j]" if has.upper else f"x[j] ≥ {least}"
        primal = [
            (f"**{sense}** {has.constant}∑[j]cost[j] x[j]", ""),
            (f"∑[j]a[i, j] x[j] {' or '.join(relations)} rhs[i]", "each row i"),
            (limits, "where it has such a bound" * (has.upper or has.free)),
        ]
        bounds = f" {has.minus} ∑[j]upper[j] z[j]" * has.upper
        bounds += f" {has.plus} ∑[j]lower[j] r[j]" * has.lower
        dual = [
            (f"**{other}** {has.constant}∑[i]{s}rhs[i] y[i]{bounds}", ""),
            (
                f"∑[i]{s}a[i, j] y[i]{z} {turned} cost[j]",
                "each variable j" + "; = if it has no lower bound" * has.free,
            ),
            (f"*y*{', *z*' * has.upper} ≥ 0", "an equality's y is free" * has.equalities),
        ]
        return Formulation("the LP", introduction, primal, dual)

    def first_rows(self) -> Iterator[Inequality]:
        lp = self.instance
        for name, row in lp.all_rows.items():
            yield Inequality(terms_of("", lp.entries[name]), row.relation, number(row.rhs))
