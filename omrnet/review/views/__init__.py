"""What the page is shown and played. Nothing here changes a piece."""
