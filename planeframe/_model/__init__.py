"""The structure as the user describes it: names, properties and their checks."""
