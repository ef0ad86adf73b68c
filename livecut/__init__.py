"""livecut for Python programs."""
