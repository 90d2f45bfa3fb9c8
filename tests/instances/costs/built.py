"""The product's set function for the dict that the brute force reads."""

import instances


def built(spec, names):
    data = {"format": 1, "problem": "packing", "resources": names, "objective": spec, "rows": []}
    return instances.from_json(data).objective
