"""A plug-in for the paper's problems may use the optional members' names for its own ends."""

import pytest

import certify
import instances
from certify.running.judge import judge

DEAR_FIRST = instances.Covering(
    ["a", "b"], instances.Linear().of({"a": 5, "b": 1}), [{"a": 1, "b": 1}]
)


class FirstFit:
    """It pays 5 where 1 would do."""

    def start(self, setup):
        self.x = {}

    def arrive(self, row):
        return {next(iter(row.normalised)): 1}

    def claimed_ratio(self, lam, mu):
        return 2


class Asking(FirstFit):
    def accepts(self, resource):
        return resource not in self.x

    def invariants(self):
        assert len(self.x) < 2

    def _first(self, row):
        self.invariants()
        return next(name for name in row.normalised if self.accepts(name))

    def arrive(self, row):
        return {self._first(row): 1}


def having(**members):
    return type("Older", (FirstFit,), members)


OLDER = [
    having(additive=10),
    having(additive=True),
    having(additive=lambda self, row: 10),
    having(stepwise=lambda self, row: None),
    having(stepwise=0.01),
    having(invariants=lambda self, row: None),
    having(accepts=lambda self, row, resource: False),
    having(family="greedy"),
    having(family=lambda self: "greedy"),
    Asking,
]


@pytest.mark.parametrize("algorithm", OLDER)
def test_a_member_that_is_not_of_the_protocol_changes_no_verdict(algorithm):
    assert certify.run(DEAR_FIRST, algorithm).failed == ["ratio"]


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", OLDER[-3:])
def test_nor_does_it_change_a_search(algorithm):
    assert certify.search("covering", algorithm, trials=20, jobs=1).verdict == "refuted"


def test_the_protocols_own_members_still_count():
    assert certify.run(DEAR_FIRST, having(additive=lambda self: 3)).failed == []
    with pytest.raises(instances.InputError, match="does not accept"):
        judge(DEAR_FIRST, having(accepts=lambda self, instance: False))
    with pytest.raises(instances.InputError, match="invariants"):
        judge(DEAR_FIRST, having(invariants=lambda self: None))
