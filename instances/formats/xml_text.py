"""XML, read in one pass. Every error names its line, and no entity is ever expanded."""

from collections.abc import Sequence
from typing import NoReturn, Protocol
from xml.parsers import expat

from instances.basics import clock
from instances.basics.errors import InputError
from instances.formats.text import MAX_NESTING, require_few

_CHUNK = 2**16


class Handler(Protocol):
    """``path`` is the open elements, outermost first and without their prefixes."""

    def start(self, path: Sequence[str], attributes: dict[str, str]) -> None: ...

    def end(self, path: Sequence[str], text: str) -> None: ...


def parse_xml(source: str, handler: Handler) -> None:
    """Tell ``handler`` of each element as it starts, and as it ends with its own text."""
    path: list[str] = []
    texts: list[list[str]] = [[]]
    elements = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal elements
        require_few(elements := elements + 1)
        path.append(name.rpartition(":")[2])
        texts.append([])
        if len(path) > MAX_NESTING:
            raise InputError(f"nested too deeply: the limit is {MAX_NESTING} levels")
        handler.start(path, attributes)

    def end(name: str) -> None:
        handler.end(path, "".join(texts.pop()))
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
