"""Long runs: terms in pieces, from this process or from many, and the checkpoints that save them."""
