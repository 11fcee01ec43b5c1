"""Tables as people and devices save them."""
