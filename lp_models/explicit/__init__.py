"""Programs with every configuration written out: their columns, and how they are solved."""
