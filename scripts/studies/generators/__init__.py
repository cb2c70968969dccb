"""The figures of the papers on landscapes and on mountains."""
