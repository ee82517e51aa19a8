"""An answer as one HTML file for others to read. The routes and the commands both write it here."""
