"""Motion files. `motion_files` lists the formats."""
