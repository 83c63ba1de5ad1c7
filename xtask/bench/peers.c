/* The benchmark's algorithms in C, with every operation checked for overflow: peers WORKLOAD N */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef long long Int;

#define CHECKED(name, builtin)                 \
    static Int name(Int a, Int b) {            \
        Int result = 0;                        \
        if (builtin(a, b, &result)) abort();   \
        return result;                         \
    }
CHECKED(add, __builtin_add_overflow)
CHECKED(sub, __builtin_sub_overflow)
CHECKED(mul, __builtin_mul_overflow)

static Int nested(Int n) {
    Int total = 0;
    for (Int i = 0; i < n; i = add(i, 1))
        for (Int j = 0; j < n; j = add(j, 1)) total = sub(add(total, mul(i, j)), j);
    return total;
}

static Int branchy(Int n) {
    Int x = 0, y = 0, hits = 0;
    for (Int i = 0; i < n; i = add(i, 1)) {
        x = add(x, 7);
        if (x >= 100) x = sub(x, 100);
        y = add(y, x);
        if (y >= 1009) y = sub(y, 1009);
        hits = x >= 50 ? add(hits, 1) : y > 500 ? add(hits, 2) : sub(hits, 1);
    }
    return hits;
}

static Int primes(Int n) {
    Int count = 0;
    for (Int candidate = 2; candidate <= n; candidate = add(candidate, 1)) {
        Int prime = 1;
        for (Int d = 2; mul(d, d) <= candidate; d = add(d, 1))
            if (candidate % d == 0) {
                prime = 0;
                d = candidate;
            }
        count = add(count, prime);
    }
    return count;
}

/* Prints every running total but the last, which is the result. */
static Int streams(Int n) {
    Int total = 0, item = 0;
    for (Int i = 0; i < n; i = add(i, 1)) {
        if (i > 0) printf("%lld\n", total);
        if (scanf("%lld", &item) != 1) abort();
        total = add(total, item);
    }
    return total;
}

static Int argument, sum;

static Int recursion(Int n) {
    argument = n;
    if (argument < 2) {
        sum = add(sum, argument);
    } else {
        recursion(sub(n, 1));
        recursion(sub(n, 2));
    }
    return sum;
}

static Int sieve(Int n) {
    bool *flags = malloc((size_t)n + 1);
    if (!flags) abort();
    memset(flags, true, (size_t)n + 1);
    Int count = 0;
    for (Int i = 2; i <= n; i = add(i, 1))
        if (flags[i]) {
            count = add(count, 1);
            for (Int j = mul(i, i); j <= n; j = add(j, i)) flags[j] = false;
        }
    free(flags);
    return count;
}

static Int sort(Int n) {
    Int *a = calloc((size_t)n + 1, sizeof(Int)), total = 0;
    if (!a) abort();
    for (Int i = 2; i <= n; i = add(i, 1)) a[i] = add(a[i - 1], 7919) % 10007;
    for (Int i = 2; i <= n; i = add(i, 1)) {
        Int x = a[i], j = sub(i, 1);
        for (; j > 0 && a[j] > x; j = sub(j, 1)) a[add(j, 1)] = a[j];
        a[add(j, 1)] = x;
    }
    for (Int i = 1; i <= n; i = add(i, 1)) total = add(total, mul(i, a[i]));
    free(a);
    return total;
}

int main(int argc, char **argv) {
    const char *names[] = {"nested", "branchy", "primes", "streams", "recursion", "sieve", "sort"};
    Int (*workloads[])(Int) = {nested, branchy, primes, streams, recursion, sieve, sort};
    for (size_t i = 0; argc == 3 && i < sizeof names / sizeof *names; i++)
        if (strcmp(argv[1], names[i]) == 0) return printf("%lld\n", workloads[i](atoll(argv[2]))) < 0;
    return 2;
}
