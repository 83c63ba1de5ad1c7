"""The benchmark's algorithms in Python: python3 peers.py WORKLOAD N."""

import sys


def nested(n: int) -> None:
    total, i = 0, 0
    while i < n:
        j = 0
        while j < n:
            total = total + i * j - j
            j = j + 1
        i = i + 1
    print(total)


def branchy(n: int) -> None:
    x, y, hits, i = 0, 0, 0, 0
    while i < n:
        x = x + 7
        if x >= 100:
            x = x - 100
        y = y + x
        if y >= 1009:
            y = y - 1009
        if x < 50:
            if y > 500:
                hits = hits + 2
            else:
                hits = hits - 1
        else:
            hits = hits + 1
        i = i + 1
    print(hits)


def primes(n: int) -> None:
    count, candidate = 0, 2
    while candidate <= n:
        d, prime = 2, 1
        while d * d <= candidate:
            if candidate % d == 0:
                prime = 0
                d = candidate
            d = d + 1
        count = count + prime
        candidate = candidate + 1
    print(count)


def streams(n: int) -> None:
    readline, write = sys.stdin.readline, sys.stdout.write
    i, total = 0, 0
    while i < n:
        total = total + int(readline())
        write(f"{total}\n")
        i = i + 1


def factorial(n: int) -> None:
    total, i = 1, 1
    while i <= n:
        total = total * i
        i = i + 1
    print(total)


def fibonacci(n: int) -> None:
    total, b, i = 0, 1, 0
    while i < n:
        t = total + b
        total = b
        b = t
        i = i + 1
    print(total)


def recursion(depth: int) -> None:
    n, total = depth, 0

    def fib() -> None:
        nonlocal n, total
        if n < 2:
            total = total + n
        else:
            m = n
            n = m - 1
            fib()
            n = m - 2
            fib()

    fib()
    print(total)


def sieve(n: int) -> None:
    flags = [False, False]
    while len(flags) <= n:
        flags.append(True)
    count, i = 0, 2
    while i <= n:
        if flags[i]:
            count = count + 1
            j = i * i
            while j <= n:
                flags[j] = False
                j = j + i
        i = i + 1
    print(count)


def sort(n: int) -> None:
    a, x = [0, 0], 0
    while len(a) <= n:
        x = x + 7919
        if x >= 10007:
            x = x - 10007
        a.append(x)
    i = 2
    while i <= n:
        j = i - 1
        x = a[i]
        while j > 0 and a[j] > x:
            a[j + 1] = a[j]
            j = j - 1
        a[j + 1] = x
        i = i + 1
    total, i = 0, 1
    while i <= n:
        total = total + i * a[i]
        i = i + 1
    print(total)


if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)
globals()[sys.argv[1]](int(sys.argv[2]))
