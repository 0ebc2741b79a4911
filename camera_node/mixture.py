"""Gaussian mixtures, fitted by expectation-maximisation."""

from typing import NamedTuple

import numpy as np

from camera_node.projection import Array

ROUNDS = 15
LEAST_SPREAD = 4.0  # so that a few even pictures do not teach a colour that the next cloud changes


class Gaussian(NamedTuple):
    weight: float
    mean: Array
    covariance: Array

    def density(self, points: Array) -> Array:
        """Times the weight."""
        root = np.linalg.cholesky(self.covariance)
        whitened = (points - self.mean) @ np.linalg.inv(root).T
        scale = self.weight / (root.diagonal().prod() * (2 * np.pi) ** (len(root) / 2))
        return scale * np.exp(-0.5 * np.einsum("ij,ij->i", whitened, whitened))


def fit(points: Array, count: int) -> list[Gaussian]:
    """Starts from equal slices along the points' longest axis, so that the same points give the same mixture."""
    centred = points - points.mean(axis=0)
    ranks = (centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]).argsort().argsort()
    shares = np.eye(count)[ranks * count // len(points)].T
    for _ in range(ROUNDS):
        mixture = [_weighted(points, share) for share in shares if share.sum() > 0.5]
        shares = np.array([each.density(points) for each in mixture]) + 1e-300
        shares /= shares.sum(axis=0)
    return mixture


def _weighted(points: Array, shares: Array) -> Gaussian:
    mean = shares @ points / shares.sum()
    centred = points - mean
    covariance = (centred.T * shares) @ centred / shares.sum() + LEAST_SPREAD**2 * np.eye(len(mean))
    return Gaussian(float(shares.mean()), mean, covariance)
