"""ELAN annotation documents (EAF 3.0), and the files that ELAN keeps beside them."""
