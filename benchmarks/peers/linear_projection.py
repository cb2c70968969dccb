"""The linear projection of the sphere in NumPy, for genomes of an even length."""

import numpy as np
from numpy.typing import NDArray

BOUND = 5.12


def projection(genomes: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The quality, which is 100 at best, and the two descriptors."""
    error = np.mean((genomes - 0.4 * BOUND) ** 2, axis=1) / (1.4 * BOUND) ** 2
    clipped = np.divide(BOUND, genomes, out=genomes.copy(), where=np.abs(genomes) > BOUND)
    return 100 * (1 - error), clipped.reshape(len(genomes), 2, -1).sum(axis=2)
