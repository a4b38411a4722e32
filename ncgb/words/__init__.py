"""Words: their orders, and the automata that recognise sets of them."""
