"""``certify convert``."""

from certify.cli import options
from certify.cli.console import working


def command(file: options.File, reading: options.Reading, out: options.Out = None) -> None:
    """Print any readable input as an instance file, which gives the same report.

    Example: certify convert two-machines --cost power:3 --out cubic.json
    """
    import instances
    from instances.basics.files import require_distinct

    require_distinct([out] if out else [], [file, reading.trips])
    with working():
        instance = instances.load(file, **vars(reading))
    if out:
        instances.save(instance, out)
    else:
        print(instances.dumps(instance), end="")
