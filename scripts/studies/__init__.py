"""The studies that scripts/reproduce runs. Each `page` gives the blocks of a page in results/."""
