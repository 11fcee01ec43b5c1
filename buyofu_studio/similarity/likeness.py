"""How a distance is to be read. Light to import."""

SAME_STEP = 0.5  # the distance at which two stretches are as likely to be one step as not
LOOSE_REPEAT = 0.7  # the most that one step's occurrences differ, where something else vouches for them
UNRELATED = 1.0


def likeness_at(distance: float) -> float:
    """From 0 to 1; from a half up, it is probably the same step."""
    return 1 / (1 + (max(float(distance), 0) / SAME_STEP) ** 4)
