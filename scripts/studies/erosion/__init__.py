"""The tables and conclusions of the paper on erosion networks, and our own example."""
