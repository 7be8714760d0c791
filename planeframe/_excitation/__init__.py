"""What moves the structure: load patterns times factors that vary in time."""
