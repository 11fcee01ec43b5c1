"""Tables, dialogs and other parts that know nothing of the session."""
