"""Hidden Markov models: training them, tying their states, and generating from them."""
