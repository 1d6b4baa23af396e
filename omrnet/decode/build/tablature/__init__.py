"""What only a whole part tells of a tablature: its tuning, its legato, and the staff that it doubles."""
