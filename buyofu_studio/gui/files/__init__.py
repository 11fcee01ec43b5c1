"""Opening, importing and exporting."""
