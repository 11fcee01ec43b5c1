"""The window. It is the only package that knows Qt, and it holds no algorithm."""
