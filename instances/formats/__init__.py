"""One reader for each file format, over one shared text and number layer."""
