"""Ground motions: reading them and working with them."""
