"""Gestures and dances generated from hidden Markov models of labelled recordings."""
