"""How far to trust each bar of each staff, and why, in words. It reads everything, and changes no music."""
