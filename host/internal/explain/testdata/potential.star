"""The growth of the usual potential over step n of gradient descent."""
def method(pep, n):
    f = pep.role("f")
    x, star = pep.vector(), pep.optimum()
    def potential(k, z):
        return k * (f.value(z) - f.value(star)) + f.L / 2 * sqnorm(z - star)
    pep.maximize(potential(n + 1, x - f.grad(x) / f.L) - potential(n, x), label="the growth")
