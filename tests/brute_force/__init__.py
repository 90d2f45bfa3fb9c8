"""The mathematics written out plainly, over instance-file dicts, importing none of the product."""
