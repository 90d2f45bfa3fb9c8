"""The statements of the paper as executable checks. What holds on every run is not proved."""
