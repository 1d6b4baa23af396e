"""The only room that makes a score's objects."""
