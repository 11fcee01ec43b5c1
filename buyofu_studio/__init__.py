"""Buyo-fu Studio: cut motion captures of dance into named basic motions."""
