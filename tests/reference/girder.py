"""A second analysis and check of a continuous welded I girder, in N and mm, that shares nothing with the product.

The product integrates each span's differential equation and superposes actions. This assembles cubic finite elements
with a geometric stiffness, and solves every load case by itself.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded

E = 210_000.0


@dataclass
class Girder:
    """A support is a name or a column's height. A force is (size, x, variable), and stands on a node of the mesh."""

    spans: list
    supports: list
    x: list
    b: list
    h_w: list
    t_f: float = 4.5
    t_w: float = 3.0
    f_y: float = 235.0
    g: float = 0.5
    q: float = 1.44
    forces: tuple = ()
    gamma_G: float = 1.1475
    gamma_Q: float = 1.5
    N: float = 0.0
    N_service: float = 0.0
    bow: float = 250.0
    deflection_limit: float = 250.0
    elements: int = 240

    def __post_init__(self):
        self.joints = np.concatenate([[0], np.cumsum(self.spans)])
        self.span = np.repeat(np.arange(len(self.spans)), self.elements)
        self.L = np.array(self.spans, float)[self.span]
        # [element, end]
        self.s = (np.tile(np.arange(self.elements), len(self.spans))[:, None] + [0, 1]) / self.elements
        self.at = self.joints[self.span, None] + self.s * self.L[:, None]

    def sizes(self, at):
        return np.interp(at, self.x, self.b), np.interp(at, self.x, self.h_w)

    def inertia(self, at):
        b, h_w = self.sizes(at)
        return self.t_w * h_w**3 / 12 + 2 * b * self.t_f * (self.t_f**2 / 12 + (h_w + self.t_f) ** 2 / 4)

    def volume(self):
        return np.trapezoid(2 * np.array(self.b) * self.t_f + np.array(self.h_w) * self.t_w, self.x)

    def bowed(self):
        """The offset and its slope at both ends of each element."""
        s, L, sign = self.s, self.L[:, None], (-1.0) ** self.span[:, None]
        offset, slope = 4 * s * (1 - s), 4 - 8 * s
        for span, root in ((0, 1), (len(self.spans) - 1, 0)):
            if self.supports[span + 1 - root] == "free":
                here = self.span == span
                offset[here], slope[here] = 2 * (s[here] - root) ** 2, 4 * (s[here] - root)
        return sign * offset * L / self.bow, sign * slope / self.bow

    def analyse(self, gamma_G, gamma_Q, pattern, N, bow_sign):
        """M, V and w at both ends of each element. Raises LinAlgError past the critical load."""
        h = self.L / self.elements
        scale = np.stack([h**0, h, h**0, h], axis=1)
        scale = scale[:, :, None] * scale[:, None, :]
        t = 0.5 + np.array([-1, 0, 1]) * 0.15**0.5
        curvature = np.array([12 * t - 6, 6 * t - 4, 6 - 12 * t, 6 * t - 2])
        weighted = E * self.inertia(self.at[:, :1] + t * h[:, None]) * np.array([5, 8, 5]) / 18
        bending = np.einsum("eg,ig,jg->eij", weighted, curvature, curvature)
        geometric = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
        k_g = (N / h)[:, None, None] * geometric * scale
        k = bending * scale / h[:, None, None] ** 3 - k_g
        offset, slope = (bow_sign * values for values in self.bowed())
        initial = np.stack([offset[:, 0], slope[:, 0], offset[:, 1], slope[:, 1]], axis=1)
        line = gamma_G * self.g + gamma_Q * self.q * np.array(pattern)[self.span]
        f = line[:, None] * np.stack([h / 2, h**2 / 12, h / 2, -(h**2) / 12], axis=1)
        f += np.einsum("eij,ej->ei", k_g, initial)

        dofs = 2 * np.arange(len(h))[:, None] + np.arange(4)
        band, load = np.zeros((4, dofs.max() + 1)), np.zeros(dofs.max() + 1)
        np.add.at(load, dofs, f)
        for i, j in itertools.combinations_with_replacement(range(4), 2):
            np.add.at(band[j - i], dofs[:, i], k[:, j, i])
        for size, x, variable in self.forces:
            element, end = np.argwhere(np.isclose(self.at, x))[0]
            load[2 * (element + end)] += size * (gamma_Q * pattern[self.span[element]] if variable else gamma_G)
        for joint, support in enumerate(self.supports):
            dof = 2 * joint * self.elements
            if not isinstance(support, str):
                band[0, dof + 1] += 4 * E * self.inertia(self.joints[joint]) / support
            for held in {"free": [], "fixed": [dof, dof + 1]}.get(support, [dof]):
                band[0, held] *= 1e14
        d = solveh_banded(band, load, lower=True)[dofs]
        ends = np.einsum("eij,ej->ei", k, d) - f
        M = np.stack([ends[:, 1], -ends[:, 3]], axis=1)
        V = np.stack([-ends[:, 0], ends[:, 2]], axis=1) + N * (d[:, 1::2] + slope)
        return M, V, d[:, ::2]

    def utilisations(self):
        """The largest of each check over all stations and cases."""
        b, h_w = self.sizes(self.at)
        t_f, t_w, I_y, epsilon = self.t_f, self.t_w, self.inertia(self.at), np.sqrt(235 / self.f_y)
        sigma_N = self.N / (2 * b * t_f + h_w * t_w)
        S = b * t_f * (h_w + t_f) / 2
        points = [(h_w / 2 + t_f, 0), (h_w / 2, S / b), (h_w / 2, S / t_w), (0, S / t_w + h_w**2 / 8)]
        worst = {
            "flange_class_3": ((b - t_w) / t_f / (28 * epsilon)).max(),
            "no_shear_buckling": (h_w / t_w / (72 * epsilon / 1.2)).max(),
            "no_shear_lag": ((b - t_w) / 2 / (self.shear_lag_length() / 50)).max(),
        }

        def note(name, values):
            worst[name] = max(worst.get(name, 0), np.max(values, initial=0))

        for pattern, bow in itertools.product(itertools.product([0, 1], repeat=len(self.spans)), [1, -1]):
            M, V, _ = self.analyse(self.gamma_G, self.gamma_Q, pattern, self.N, bow)
            for (z, first_moment), side in itertools.product(points, [1, -1]):
                note("stress", np.hypot(sigma_N + side * M * z / I_y, 3**0.5 * V * first_moment / I_y) / self.f_y)
            if self.N:
                sigma_M = abs(M) * h_w / 2 / I_y
                note(
                    "web_class_3", h_w / t_w * (0.67 + 0.33 * (sigma_N - sigma_M) / (sigma_N + sigma_M)) / 42 / epsilon
                )
                zero = M[:, 0] * M[:, 1] < 0
                share = M[zero, 0] / (M[zero, 0] - M[zero, 1])
                note("web_class_3", (h_w[zero, 0] + share * (h_w[zero, 1] - h_w[zero, 0])) / t_w / 42 / epsilon)
            else:
                note("web_class_3", h_w / t_w / (124 * epsilon))
            w = self.analyse(1, 1, pattern, self.N_service, bow)[2]
            note("deflection", abs(w) / (self.L[:, None] / self.deflection_limit))
        return worst

    def shear_lag_length(self):
        last, span = len(self.spans) - 1, self.span[:, None]
        near = ((self.s <= 0.25) & (span > 0)) | ((self.s >= 0.75) & (span < last))
        factor = np.where(near, 0.5, np.where((span == 0) | (span == last), 0.85, 0.7))
        free = ((span == 0) & (self.supports[0] == "free")) | ((span == last) & (self.supports[-1] == "free"))
        return np.where(free, 2, factor) * self.L[:, None]
