"""Tables that people save or type."""
