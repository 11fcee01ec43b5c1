"""Start-up, and the main window that holds the features."""
