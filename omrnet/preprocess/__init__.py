"""Classical image processing: from a picture of a page to a flat page with known staves."""
