"""Which staff of the score each line of each system is."""
