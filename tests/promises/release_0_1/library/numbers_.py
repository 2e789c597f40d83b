def gcd(m, n):
    while n != 0:
        rest = m % n
        m = n
        n = rest
    return m
