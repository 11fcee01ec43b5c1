"""The open document: takes, tiers and codes, undoable edits on them, and their file."""
