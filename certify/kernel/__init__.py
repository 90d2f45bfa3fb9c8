"""What a verdict rests on: instance, solution and duals in; violations and a bound out.

Every comparison here is between exact rationals. No algorithm, LP model or solver is imported.
"""
