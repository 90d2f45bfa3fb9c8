"""A reading of the VIPR format, as far as linear combinations go, from its specification."""

import re
from fractions import Fraction

SIDES = {"G": 1, "E": 0, "L": -1}


def proved_range(text):
    """The two ends of the range that the file proves, None being infinite. Asserts each step."""
    words = iter(re.sub(r"(?m)^%.*", "", text).split())

    def expect(*literals):
        assert [next(words) for _ in literals] == list(literals)

    def number(word=None):
        word = word or next(words)
        assert re.fullmatch(r"-?\d+(/\d+)?", word)
        return Fraction(word)

    def vector():
        if (count := next(words)) == "OBJ":
            return objective
        pairs = [(int(next(words)), number()) for _ in range(int(count))]
        assert len(dict(pairs)) == len(pairs)
        return {index: value for index, value in pairs if value}

    def constraint():
        next(words)
        return SIDES[next(words)], number(), vector()

    expect("VER", "1.0", "VAR")
    names = [next(words) for _ in range(int(next(words)))]
    assert len(set(names)) == len(names)
    expect("INT", "0", "OBJ")
    sense, objective = {"min": 1, "max": -1}[next(words)], vector()
    expect("CON")
    count, _ = int(next(words)), next(words)
    rows = [constraint() for _ in range(count)]
    expect("RTP", "range")
    ends = [None if "inf" in word else number(word) for word in (next(words), next(words))]
    expect("SOL", "0", "DER", "1")
    side, rhs, left = constraint()
    expect("{", "lin")
    total, combined = 0, dict.fromkeys(range(len(names)), 0)
    for index, weight in vector().items():
        assert weight * rows[index][0] * side >= 0, "a multiplier has the wrong sign"
        total += weight * rows[index][1]
        for column, value in rows[index][2].items():
            combined[column] += weight * value
    expect("}", "-1")
    assert next(words, None) is None
    assert {j: value for j, value in combined.items() if value} == left == objective
    claimed, other = ends[::sense]
    assert side == sense and other is None and sense * total >= sense * rhs >= sense * claimed
    return ends
