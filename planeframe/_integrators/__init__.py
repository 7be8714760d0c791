"""Time stepping: one driver, and methods that only start and advance."""
