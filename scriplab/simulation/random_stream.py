"""NumPy's SFC64 generator, stepped inline: calling NumPy's own would cost as much as a round."""

import math

import numpy as np
from numpy.typing import NDArray

from scriplab.compiled import inlined

Stream = NDArray[np.uint64]

# No exponential draw exceeds 53 ln 2, because a uniform one has 53 bits.
LONGEST_EXPONENTIAL = 37.0


def generator_for(seed: int, replication: int) -> np.random.Generator:
    """An independent generator that depends only on the seed and the replication's index."""
    sequence = np.random.SeedSequence(seed, spawn_key=(replication,))
    return np.random.Generator(np.random.SFC64(sequence))


def stream_of(generator: np.random.Generator) -> Stream:
    """The generator's four words of state, from which compiled code carries on."""
    return np.array(generator.bit_generator.state["state"]["state"], dtype=np.uint64)


@inlined
def uniform(stream: Stream) -> float:
    """A draw from [0, 1)."""
    a, b, c, counter = stream[0], stream[1], stream[2], stream[3]
    bits = a + b + counter
    stream[0] = b ^ (b >> np.uint64(11))
    stream[1] = c + (c << np.uint64(3))
    stream[2] = ((c << np.uint64(24)) | (c >> np.uint64(40))) + bits
    stream[3] = counter + np.uint64(1)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def integer_below(stream: Stream, bound: int) -> int:
    """A draw from 0..bound − 1. Any range of values has its probability to within 2⁻⁵²."""
    return int(uniform(stream) * bound)


@inlined
def exponential(stream: Stream) -> float:
    """A draw with mean 1."""
    return -math.log(1 - uniform(stream))
