"""Which staves sound together, and their bar lines, bars, voltas and bar numbers."""
