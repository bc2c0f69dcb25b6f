"""The calls that phrases write for what only the whole definition can tell.

`read/history.py` replaces them.
"""

TIMES_SEEN = "times_among_earlier_terms"  # of a number
# Of the start, and of the map and the goal, each in a Sum that binds its variable; then a cycle's value.
STEPS, STEPS_OR = "steps_of_iteration", "steps_of_iteration_or"

PLACEHOLDERS = {TIMES_SEEN: 1, STEPS: 3, STEPS_OR: 4}  # with their numbers of arguments
