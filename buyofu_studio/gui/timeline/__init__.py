"""The take laid out in time: ruler, curves, tiers, overview and transport."""
