"""The figures of an outcome, and the sentences and the screen of text that tell them."""
