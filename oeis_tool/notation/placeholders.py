"""The calls that phrases write for what only the whole definition can tell.

`read/history.py` replaces them.
"""

TIMES_SEEN = "times_among_earlier_terms"  # of a number
EARLIER = "term_so_many_back"
TOTAL = "sum_of_earlier_terms"  # its argument says nothing
FIRST_INDEX = "index_of_first_term"  # nor does this one's
# Of the start, and of the map and the goal, each in a Sum that binds its variable; then a cycle's value.
STEPS, STEPS_OR = "steps_of_iteration", "steps_of_iteration_or"

OF_EARLIER_TERMS = (TIMES_SEEN, EARLIER, TOTAL, FIRST_INDEX)
PLACEHOLDERS = {**dict.fromkeys(OF_EARLIER_TERMS, 1), STEPS: 3, STEPS_OR: 4}  # how many arguments each has
