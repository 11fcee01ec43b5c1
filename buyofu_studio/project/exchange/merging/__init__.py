"""Bringing a colleague's copy of a project into one's own. `projects.merge` is the way in."""
