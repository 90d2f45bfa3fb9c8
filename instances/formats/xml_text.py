"""XML, read in one pass. Every error names its line, and no entity is ever expanded."""

from collections.abc import Callable, Sequence
from typing import NoReturn
from xml.parsers import expat

from instances.basics import clock
from instances.basics.errors import InputError
from instances.formats.text import MAX_NESTING, TOO_DEEP, require_few

_CHUNK = 2**16


def parse_xml(
    source: str,
    on_start: Callable[[Sequence[str], dict[str, str]], None],
    on_end: Callable[[Sequence[str], str], None],
) -> None:
    """Tell of each element as it starts with its attributes, and as it ends with its own text.

    Both calls first take the open elements, outermost first and without their prefixes.
    """
    path: list[str] = []
    texts: list[list[str]] = [[]]
    elements = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal elements
        require_few(elements := elements + 1)
        path.append(name.rpartition(":")[2])
        texts.append([])
        if len(path) > MAX_NESTING:
            raise InputError(TOO_DEEP)
        on_start(path, attributes)

    def end(name: str) -> None:
        on_end(path, "".join(texts.pop()))
        path.pop()

    parser = expat.ParserCreate("UTF-8")
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: texts[-1].append(text)
    parser.StartDoctypeDeclHandler = _refuse_doctype
    text = source.lstrip()
    skipped = source.count("\n", 0, len(source) - len(text))
    ending = "the XML is damaged"
    try:
        for at in range(0, len(text), _CHUNK):
            if at:
                clock.tick()
            parser.Parse(text[at : at + _CHUNK].encode(errors="surrogatepass"), False)
        ending = "the file ends early"
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = f"{ending}: {expat.ErrorString(error.code)}"
        raise InputError(cause, f"line {error.lineno + skipped}") from None
    except InputError as error:
        line = f"line {parser.CurrentLineNumber + skipped}"
        raise InputError(error.cause, line, *error.place) from None


def _refuse_doctype(*declaration: object) -> NoReturn:
    raise InputError("a DOCTYPE is refused, since it could define entities: delete it")
