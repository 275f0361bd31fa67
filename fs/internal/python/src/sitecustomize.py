"""Python runs this at its start, when python.zip is on PYTHONPATH."""
