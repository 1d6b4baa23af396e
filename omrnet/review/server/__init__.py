"""HTTP: the app, its routes, and who may use them."""
