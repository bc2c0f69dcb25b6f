"""The grammar of English: it translates the words of a definition into notation, or refuses them."""
