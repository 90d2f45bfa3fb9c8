"""A program as a LaTeX document, for pdflatex and its standard packages."""

import re
from collections.abc import Iterable, Iterator

from instances.basics.errors import printable
from lp_models.export.terms import Terms, legible, non_negative, objective, signed
from lp_models.export.tex_names import can_typeset, typeset
from lp_models.solving.linear_program import Exact, Label, LinearProgram

MOST_TYPESET = 2**11
"""Configurations, and knapsack-cover rows. More would fill hundreds of pages."""

_LONGEST_NAME = 20
_LONGEST_SUBSCRIPT = 48
_LONGEST_WORD = 30
_PARAGRAPH = 400
"""TeX holds a whole paragraph in memory, so a longer sum goes on in a new one."""
_RELATIONS = {"<=": r"\le", "=": "=", ">=": r"\ge"}
_SYMBOLS = {own: own for own in ("", "r", "x", "y", "z")} | {
    own: "\\" + own for own in ("alpha", "beta", "gamma")
}
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern}
\usepackage{amsmath}
\usepackage[margin=2cm]{geometry}
\newcommand{\entry}{\par\addvspace{4pt}\noindent\hangindent=4em\hspace*{1.5em}}
\newcommand{\more}{\par\noindent\hangindent=4em\hspace*{4em}}
\newcommand{\heading}[1]{\par\medskip\noindent\textbf{#1}\nopagebreak}
\begin{document}
\raggedright
\binoppenalty=0 \relpenalty=500 \lineskiplimit=2pt \lineskip=3pt
"""


def tex_lines(program: LinearProgram) -> Iterator[str]:
    variables, indices = list(program.variables()), _Indices()
    lowered = all(indices.width(label) <= _LONGEST_SUBSCRIPT for label, _, _ in variables)
    names = [_symbol(label) + indices.of(label, lowered) for label, _, _ in variables]
    problem, side = program.name.replace("_", " ").rsplit(" ", 1)
    title = program.kind[0].upper() + program.kind[1:]
    yield _PREAMBLE
    yield (rf"\section*{{{title} of {problem}: the {side}}}" + "\n")
    yield rf"\heading{{{'minimise' if program.sign > 0 else 'maximise'}}}" + "\n"
    yield from _entry("", objective(program), names, "")
    yield "\\heading{subject to}\n"
    for label, terms, relation, rhs in program.constraints():
        head = f"${_symbol(label)}{indices.of(label, False)}$:\\quad "
        yield from _entry(head, terms, names, f"{_RELATIONS[relation]} {_number(rhs)}")
    held = [_symbol(label) + indices.of(label, lowered) for label in non_negative(program)]
    for first in range(0, len(held), _PARAGRAPH):
        listed = ",\\allowbreak\n".join(held[first : first + _PARAGRAPH])
        short = ", ".join(held) if len(held) <= len(_SYMBOLS) else listed
        yield rf"\entry{{}}${short} \ge 0$" + "\n"
    yield from indices.legend()
    yield "\\end{document}\n"


def _entry(head: str, terms: Terms, names: list[str], end: str) -> Iterator[str]:
    yield f"\\entry{{}}{head}$\n"
    for count, term in enumerate(list(signed(terms, names, _number)) or ["0"], 1):
        yield term + ("\n" if count % _PARAGRAPH else "$\\more${}\n")
    yield end + "$\n"


def _number(value: Exact) -> str:
    text = legible(value).replace("≈", r"{\approx}")
    text = re.sub(r"e\+?(-?)0*(\d+)$", r"\\cdot 10^{\1\2}", text)
    return re.sub(r"(\d+)/(\d+)", r"\\tfrac{\1}{\2}", text)


def _symbol(label: Label) -> str:
    return _SYMBOLS.get(label.symbol, rf"\textsf{{{label.symbol}}}")


class _Indices:
    """Sets the names in labels. One that is long, or in another script, is given a number."""

    def __init__(self) -> None:
        self._shown: dict[str, str] = {}
        self._numbered: dict[str, int] = {}

    def _name(self, name: str) -> str:
        if name not in self._shown:
            if len(name) > _LONGEST_NAME or not can_typeset(name):
                self._numbered[name] = len(self._numbered) + 1
                self._shown[name] = rf"\langle {self._numbered[name]}\rangle"
            else:
                plain = re.fullmatch(r"[^\s,{}]+", name)
                text = typeset(name) if plain else f"``{typeset(name)}''"
                self._shown[name] = rf"\text{{{text}}}"
        return self._shown[name]

    def width(self, label: Label) -> int:
        """About how many characters the label's names take."""
        names = (n for part in label.names for n in ([part] if isinstance(part, str) else part))
        return sum(len(n) + 1 if self._name(n).startswith(r"\text") else 4 for n in names)

    def of(self, label: Label, lowered: bool) -> str:
        """A subscript, or else brackets within which a line may break."""

        def joined(parts: Iterable[str]) -> str:
            return ("," if lowered else r",\penalty700 ").join(parts)

        def braced(names: tuple[str, ...]) -> str:
            return rf"\{{{joined(map(self._name, names))}\}}" if names else r"\emptyset"

        if not label.symbol:
            name = str(label.names[0])
            shown = self._name(name)  # in a sum, a-b or 2 must not read as arithmetic
            bare = re.fullmatch(r"[^\W\d][\w.]*", name) or name in self._numbered
            return rf"\,{shown}" if bare else rf"\,[{shown}]"
        text = joined(self._name(p) if isinstance(p, str) else braced(p) for p in label.names)
        return text and (f"_{{{text}}}" if lowered else f"[{text}]")

    def legend(self) -> Iterator[str]:
        if self._numbered:
            yield "\\heading{names}\n"
        for name, number in self._numbered.items():
            yield rf"\entry{{}}$\langle {number}\rangle$\quad" + "\n"
            yield f"% {printable(name[: 10 * _LONGEST_NAME])}\n"
            for word in re.findall(rf"(?s).[^ ]{{0,{_LONGEST_WORD}}}", name):
                yield typeset(word) + "\\allowbreak%\n"
