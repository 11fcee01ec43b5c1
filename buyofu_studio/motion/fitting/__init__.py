"""Fitting a skeleton to markers, estimated landmarks or sensors."""
