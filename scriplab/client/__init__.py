"""The service from Python, with the library's own types."""
