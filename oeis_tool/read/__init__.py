"""From the lines of a definition, with their English, to a `Spec`."""
