"""The integer offline optimum: by enumeration where that is quick, else by a MILP."""
