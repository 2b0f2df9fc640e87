"""The growth of a potential of gradient descent. A factor above 1 makes it false."""
def method(pep, n, factor=1.0):
    f = pep.role("f")
    x, star = pep.vector(), pep.optimum()
    def V(k, z):
        return (2 * k + 1) * f.L * (f.value(z) - f.value(star)) + k * (k + 2) * sqnorm(f.grad(z)) + f.L * f.L * sqnorm(z - star)
    pep.maximize(factor * V(n + 1, x - f.grad(x) / f.L) - V(n, x))
