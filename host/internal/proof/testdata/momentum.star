"""The growth of the fast gradient method's potential, whose weights are square roots."""
def method(pep, n, factor=1.0):
    f = pep.role("f")
    x, z, star = pep.vector(), pep.vector(), pep.optimum()
    theta = (1 + math.sqrt(1 + 4 * n * n)) / 2
    y = x + (z - x) / theta
    def potential(weight, x, z):
        return weight * weight * (f.value(x) - f.value(star)) + f.L / 2 * sqnorm(z - star)
    pep.maximize(factor * potential(theta, y - f.grad(y) / f.L, z - theta / f.L * f.grad(y)) - potential(n, x, z))
