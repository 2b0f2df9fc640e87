"""The growth of a potential of past extragradient, with a heavy weight."""
def method(pep, n, factor=1.0):
    A, star = pep.role("A"), pep.optimum()
    h = 1 / 3 / A.L
    lead0, x1 = pep.vector(), pep.vector()
    lead1 = x1 - h * A.apply(lead0)
    x2 = x1 - h * A.apply(lead1)
    def p(x, lead):
        return h * h * (sqnorm(A.apply(x)) + 2 * sqnorm(A.apply(x) - A.apply(lead)))
    pep.maximize(factor * sqnorm(x2 - star) + (1000 * n + 1 / 3) * p(x2, lead1) - sqnorm(x1 - star) - 1000 * n * p(x1, lead0))
