"""Gaussian mixtures, fitted by expectation-maximisation (EM)."""

from typing import NamedTuple

import numpy as np

from camera_node.projection import Array

ITERATIONS = 15
MIN_STD = 4.0  # regularises each covariance, so that a colour learnt in even light survives a change of light
MIN_POINTS = 0.5  # a component that is responsible for fewer is dropped
MIN_DENSITY = 1e-300  # keeps a divisor from zero


class Gaussian(NamedTuple):
    """Holds one component of a mixture."""

    weight: float
    mean: Array
    covariance: Array

    def density(self, points: Array) -> Array:
        """Returns the probability density at each point, times the component's weight."""
        cholesky = np.linalg.cholesky(self.covariance)
        whitened = (points - self.mean) @ np.linalg.inv(cholesky).T
        scale = self.weight / (cholesky.diagonal().prod() * (2 * np.pi) ** (len(cholesky) / 2))
        return scale * np.exp(-0.5 * np.einsum("ij,ij->i", whitened, whitened))


def fit(points: Array, count: int) -> list[Gaussian]:
    """Returns a mixture of up to `count` Gaussians that is fitted to the points.

    EM starts from equal slices along the points' principal axis, so that the same points give the same mixture.
    """
    centred = points - points.mean(axis=0)
    ranks = (centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]).argsort().argsort()
    responsibilities = np.eye(count)[ranks * count // len(points)].T
    for _ in range(ITERATIONS):
        mixture = [_maximize(points, each) for each in responsibilities if each.sum() > MIN_POINTS]
        responsibilities = np.array([each.density(points) for each in mixture]) + MIN_DENSITY
        responsibilities /= responsibilities.sum(axis=0)
    return mixture


def _maximize(points: Array, responsibility: Array) -> Gaussian:
    """Returns the Gaussian of the points, each weighted by this component's responsibility for it: EM's M step."""
    mean = responsibility @ points / responsibility.sum()
    centred = points - mean
    covariance = (centred.T * responsibility) @ centred / responsibility.sum() + MIN_STD**2 * np.eye(len(mean))
    return Gaussian(float(responsibility.mean()), mean, covariance)
