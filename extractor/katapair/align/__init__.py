"""Finding which article translates which."""
