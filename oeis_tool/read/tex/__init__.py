"""LaTeX as a spelling of the notation. It is respelled token by token, and then read like any other line."""
