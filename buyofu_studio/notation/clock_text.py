"""Times as people read them."""


def clock_text(seconds: float, decimals: int = 2) -> str:
    """Such as "0:12.40"."""
    minutes, rest = divmod(round(seconds, decimals), 60)
    return f"{minutes:.0f}:{rest:0{decimals + 3 if decimals else 2}.{decimals}f}"
