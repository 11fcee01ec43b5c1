"""Spaces in which distance means unlikeness."""
