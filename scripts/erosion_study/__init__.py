"""The parts of scripts/reproduce_erosion.py: one module for each page that it writes."""
