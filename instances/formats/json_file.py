"""The project's own instance file, as one of the formats that ``load`` reads."""

from instances.basics.frozen import assign
from instances.basics.notes import notify
from instances.formats.json_parsing import parse_json
from instances.formats.json_reader import validated
from instances.formats.source import Options, Source
from instances.problems.any_problem import Instance


def read(source: Source, options: Options) -> Instance:
    file = validated(parse_json(source.text))
    instance = file.build() if options.cost is None else file.with_cost(options.cost)
    replaced = " (before --cost replaced its costs)" if file.description and options.cost else ""
    assign(instance, description=file.description + replaced)
    for note in file.notes(instance):
        notify(note)
    return instance
