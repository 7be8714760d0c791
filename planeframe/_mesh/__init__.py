"""The model as flat arrays."""
