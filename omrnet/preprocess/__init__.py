"""Classical image processing: from a picture of a page to flat pages with known staves."""
