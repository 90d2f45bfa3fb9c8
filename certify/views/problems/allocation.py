"""How an allocation is told: requests, their strategies, and the loads on resources."""

import heapq
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import ClassVar, cast

from certify.algorithms.protocol import RequestArrival
from certify.running.judgement import Judgement
from certify.views import pictures
from certify.views.problems.configurations import CONSTANTS, ConfigurationDual, ConfigurationView
from certify.views.problems.constraints import ChainLine, Constraint, Notes
from certify.views.problems.cost_words import curve_text, function_text
from certify.views.problems.interface import Formulation, Picture
from certify.views.problems.narration import MOST_OPTIONS, Decision, Narrator
from certify.views.problems.statement import Statement, listed, part
from certify.views.symbols import Inequality, Term, labelled, number, set_text, unlabelled
from instances.basics import clock
from instances.basics.errors import shorten
from instances.basics.notes import counted
from instances.basics.numbers import ZERO, to_json
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation, Assignment, Request
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.strategies import Choice, Use
from lp_models.optimum.candidate import Candidate
from lp_models.solving.linear_program import Label


class AllocationDual(ConfigurationDual):
    instance: Allocation
    duals: AllocationDuals

    @cached_property
    def beta(self) -> list[list[Fraction]]:
        return self.duals.use_prices(self.instance)

    @cached_property
    def _labels(self) -> Callable[[int], list[Label]]:
        return cache(lambda request: list(_use_labels(self.instance.requests[request]).values()))

    def variables(self) -> dict[Label, Fraction]:
        duals, beta = self.duals, _betas(self.instance.requests, self.duals)
        return labelled("alpha", duals.alpha) | beta | labelled("gamma", duals.gamma)

    def _use(self, request: int, use: int) -> Term:
        return Term(self._labels(request)[use], self.beta[request][use])

    def _uses(self, request: int, choice: Choice) -> list[Term]:
        return [self._use(request, use) for use in choice]

    def _strategy(self, request: int, choice: Choice) -> Constraint:
        """α_i ≤ Σ β over the strategy."""
        own = self.instance.requests[request]
        where = f"request {own.name}, strategy {loads_text(own.strategies.loads(choice))}"
        alpha = Term(Label("alpha", (own.name,)), self.duals.alpha.get(own.name, ZERO))
        return self.judged("strategy", where, [alpha], self._uses(request, choice))

    def linear(self, keep: int, notes: Notes) -> Iterator[Constraint]:
        for index, request in enumerate(self.instance.requests):
            clock.tick()
            choices, beta = request.strategies.listing, self.beta[index]
            if choices is None:
                notes["A request with too many strategies to list shows only its cheapest."] = None
                choices = [request.strategies.cheapest([max(price, ZERO) for price in beta])]
            for choice in heapq.nsmallest(keep, choices, key=lambda c: sum(beta[u] for u in c)):
                yield self._strategy(index, choice)

    def terms(self, index: int, items: Sequence[int]) -> list[Term]:
        name = list(self.instance.resources)[index]
        gamma = Term(Label("gamma", (name,)), self.duals.gamma.get(name, ZERO))
        return [gamma, *(self._use(*self.instance.items[index][item]) for item in items)]

    def chain(self, best: Candidate) -> list[ChainLine]:
        served = [self._strategy(index, choice) for index, choice in enumerate(best.solution)]
        used = [self.configuration(index, items) for index, items in enumerate(best.configurations)]
        middle = sum((own.lhs for own in used), ZERO)
        first = "each request's α is at most the β of the strategy that this solution gives it"
        second = "each resource's γ and β come to at most its cost in this solution"
        return [
            ChainLine("", "Σ α + Σ γ", self.duals.value, "the dual objective"),
            self.line("Σ β + Σ γ", middle, first, served),
            self.line("Σ f", best.value, second, used),
        ]


class AllocationNarrator(Narrator):
    instance: Allocation

    @property
    def asks_for_duals(self) -> bool:
        """Greedy never revises an α or a β, so those of the judged run serve at each step."""
        return self.built_in != "greedy" or self.run.duals is None

    def watch(self, arrival: RequestArrival, before: Assignment) -> None:
        self.strategies = arrival.strategies
        self.prices = [arrival.marginal(*use) for use in arrival.uses]

    def decision(self, after: Assignment) -> Decision:
        strategies, prices = self.strategies, self.prices
        choice = after[-1] if strategies.allows(after[-1]) else None

        def cost(own: Choice) -> Fraction:
            return sum((prices[use] for use in own), ZERO)

        def text(own: Choice) -> str:
            return loads_text(strategies.loads(own))

        least, listing = strategies.cheapest(prices), strategies.listing
        if listing is None:
            shown, question = [least], "It has too many strategies to list; this is the cheapest."
        else:
            shown = list(listing)
            question = f"It has {counted(len(listing), 'strategy', 'strategies')}"
            if len(listing) > MOST_OPTIONS:
                shown = heapq.nsmallest(MOST_OPTIONS, listing, key=cost)
                question += f"; these are the {MOST_OPTIONS} cheapest"
            question += "."
        if choice is None:
            answer = "The algorithm gives it no strategy of its own."
        elif cost(choice) > cost(least):
            answer = f"It gets {text(choice)}, which adds {number(cost(choice))}: not the least."
        else:
            tied = sum(cost(own) == cost(least) for own in shown) > 1
            tie = " (the first of a tie)" if choice == least else " (one of a tie)"
            adds = f"the least{tie * tied}: {number(cost(least))}"
            answer = f"It gets {text(choice)}, which adds {adds}."
        shown += [choice] if choice is not None and choice not in shown else []
        rows = [(text(own), number(cost(own))) for own in shown]
        taken = [shown.index(own) == place and own == choice for place, own in enumerate(shown)]
        return Decision(question, ("strategy", "adds"), rows, taken, answer)

    def new_levels(self, after: Assignment, arrivals: range) -> Mapping[str, Fraction]:
        levels: dict[str, Fraction] = {}
        for index in arrivals:
            self.loads.append(self.instance.requests[index].strategies.loads(after[index]))
            for name, load in self.loads[-1].items():
                levels[name] = levels.get(name, self.levels.get(name, ZERO)) + load
        return levels

    def known_duals(
        self, arrivals: range, costs: Sequence[Fraction], moved: bool
    ) -> tuple[Mapping[Label, Fraction], Fraction] | None:
        if self.asks_for_duals or (pair := self.run.parameters) is None:
            return None
        final, share = cast(AllocationDuals, self.run.duals), -pair.mu / pair.lam
        requests = self.instance.requests[arrivals.start : arrivals.stop]
        spent = zip(self.instance.resources, costs, strict=True)
        now = labelled("alpha", {own.name: final.alpha[own.name] for own in requests})
        now |= self._betas(requests, final)
        now |= labelled("gamma", {e: share * cost for e, cost in spent if e in self.levels})
        return now, sum(costs, ZERO) * (1 / pair.lam + share)

    def _betas(
        self, requests: Sequence[Request], duals: AllocationDuals
    ) -> Mapping[Label, Fraction]:
        return _betas(requests, duals)


def _betas(requests: Sequence[Request], duals: AllocationDuals) -> dict[Label, Fraction]:
    return {
        label: duals.beta[key]
        for request in requests
        for use, label in _use_labels(request).items()
        if (key := (request.name, *use)) in duals.beta
    }


def loads_text(loads: Mapping[str, Fraction]) -> str:
    return set_text([f"{shorten(name, 28)}: {number(load)}" for name, load in loads.items()])


def _use_labels(request: Request) -> dict[Use, Label]:
    """The β of each use. It goes by its request, and by its load too if there are several."""
    uses = request.strategies.uses
    last = {use.resource: use for use in uses}
    several = {use.resource for use in uses if last[use.resource] is not use}
    names = (
        f"{request.name}:{to_json(use.load)}" if use.resource in several else request.name
        for use in uses
    )
    return {u: Label("beta", (name, u.resource)) for u, name in zip(uses, names, strict=True)}


class AllocationView(ConfigurationView[Allocation]):
    dual: ClassVar[type[AllocationDual]] = AllocationDual
    narrator: ClassVar[type[AllocationNarrator]] = AllocationNarrator
    arrival_noun = "request"
    level = "load"
    describes_infeasible = False

    def statement(self) -> Statement:
        instance = self.instance
        resources, requests = instance.resources, instance.requests

        def cost(index: int) -> tuple[str, str]:
            name, own = list(resources.items())[index]
            if isinstance(own, Curve):
                return name, curve_text(own)
            users = dict.fromkeys(requests[i].name for i, _ in instance.items[index])
            return name, f"by the requests that choose it: {function_text(own, users)}"

        def options(request: Request) -> tuple[str, str]:
            among = request.strategies
            if among.listing is None:
                usable = counted(len({use.resource for use in among.uses}), "resource")
                return request.name, f"too many strategies to list, over {usable}"
            return request.name, listed(among.listing, lambda c: loads_text(among.loads(c)), " or ")

        task = (
            f"This instance has {counted(len(resources), 'resource')} and "
            f"{counted(len(requests), 'request')}. Requests arrive one at a time, and each must be "
            "given one of its strategies, at once and for good. A strategy, written "
            "{resource: load}, adds loads to resources. The aim is the least total cost."
        )
        costs = part("What each resource costs", range(len(resources)), cost)
        return Statement(
            task, [costs, part("The arrivals, and their strategies", requests, options)]
        )

    def legend(self) -> list[str]:
        return [
            "“Adds” is the rise in cost that a strategy would cause. In the duals, α is what a "
            "request is charged, β is the price of its load on a resource, and γ makes up for "
            "prices that add to more than the resource's cost.",
            CONSTANTS,
        ]

    def duals_from(self, values: Mapping[Label, Fraction]) -> AllocationDuals:
        beta = {
            (request.name, *use): values[label]
            for request in self.instance.requests
            for use, label in _use_labels(request).items()
        }
        return AllocationDuals(unlabelled("alpha", values), beta, unlabelled("gamma", values))

    def spent(self, run: Judgement) -> Mapping[Label, Fraction]:
        instance, served = self.instance, run.solution or ()
        used = zip(instance.configuration_sets, instance.items_used(served), strict=True)
        costs = (cost.value(items) for cost, items in used)
        return labelled("gamma", dict(zip(instance.resources, costs, strict=True)))

    def _has_several_loads(self) -> bool:
        layouts = (own.layout for own in self.instance.configuration_sets)
        return any(len(group) > 1 for layout in layouts for group in layout.groups)

    def formulation(self) -> Formulation:
        introduction = (
            "x[i, j] says that request *i* takes its strategy *j*, counted from 0, and z[e, A] "
            "that exactly the requests in *A* use resource *e*: such a set is a *configuration*.\n"
        )
        if self._has_several_loads():
            introduction += (
                "Where a request may put different loads on a resource, *i*:2 is request *i* "
                "with load 2."
            )
        primal = [
            ("**min** ∑[e, A]f[e](*A*) z[e, A]", ""),
            ("∑[j]x[i, j] = 1", "each request i"),
            ("∑[A ∋ i]z[e, A] = ∑[j ∋ e]x[i, j]", "each i and e"),
            ("∑[A]z[e, A] = 1", "each resource e"),
            ("*x*, *z* ≥ 0", ""),
        ]
        dual = [
            ("**max** ∑[i]α[i] + ∑[e]γ[e]", ""),
            ("α[i] ≤ ∑[e ∈ j]β[i, e]", "each strategy j of each i"),
            ("γ[e] + ∑[i ∈ A]β[i, e] ≤ f[e](*A*)", "each e and configuration A"),
            ("*α*, *β*, *γ* free", ""),
        ]
        return Formulation("the configuration LP", introduction, primal, dual)

    def first_rows(self) -> Iterator[Inequality]:
        for request in self.instance.requests:
            if listing := request.strategies.listing:
                terms = [Term(Label("x", (request.name, str(j)))) for j in range(len(listing))]
                yield Inequality(terms, "=", "1")

    def picture(self, loads: Sequence[Mapping[str, Fraction]]) -> Picture | str | None:
        instance = self.instance
        picture = pictures.network_picture(instance) or pictures.schedule_picture(instance, loads)
        if picture or not instance.application:
            return picture
        which = f"This {instance.application.kind.replace('_', ' ')} instance"
        return f"{which} has too much, or nothing, to draw; its largest loads are below."
