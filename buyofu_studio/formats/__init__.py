"""Reading and writing other programs' files. `motion_files` lists the motion formats."""
