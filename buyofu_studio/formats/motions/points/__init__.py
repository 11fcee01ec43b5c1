"""Recordings of loose points: markers, sensors and estimated landmarks."""
