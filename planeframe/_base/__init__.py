"""What every layer needs: errors, checks, units, files and the compiler's settings."""
