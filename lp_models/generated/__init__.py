"""Programs that grow as needed, shared by column generation and by the MILP.

A master has two halves. The *decisions* are the x of the problem with its own rows. Each
*cost* is described either compactly, from its structure, or by configuration columns. Each item
has a footprint in those rows, which the x that uses it carries, and from which its price is read.
"""
