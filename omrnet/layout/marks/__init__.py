"""What is attached to the notes and staves of a system."""
