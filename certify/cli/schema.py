"""``certify schema``."""

import json


def command() -> None:
    """Print the JSON Schema of an instance file, which its "$schema" key can show to an editor.

    Example: certify schema > instance.schema.json
    """
    from instances.formats.schema import schema

    print(json.dumps(schema(), indent=2))
