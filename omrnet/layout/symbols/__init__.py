"""What speaks against the detector's symbols, before any is given to a note."""
