"""FBX scenes, read by the ufbx package in a process of its own."""
