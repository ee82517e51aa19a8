"""Draw a presentation as one HTML file, for others to read. Routes and commands both use it."""
