"""Plain data that every stage shares: symbols, staves, the layout of a page, pitch, duration and the score."""
