# Integers of any size: a machine word below 2^62, else a tagged pointer to limbs.
#
# The limb arithmetic is that of the GMP which python-flint has loaded. Its wheel has no headers,
# so the few functions are looked up by name. The limbs are ours, so that running out of memory
# is an exception, and no call needs the GIL.

from posix.dlfcn cimport RTLD_NOW, dlopen, dlsym

ctypedef int64_t Int
ctypedef uint64_t limb

cdef extern from *:
    const int64_t BIG "((int64_t)1 << 62)"

cdef struct Limbs:
    int room
    int size  # negative for a negative number
    limb d[1]

cdef struct Mpz:  # GMP's mpz_t
    int room
    int size
    limb* d

cdef struct View:
    Mpz z
    int n
    limb small

ctypedef limb (*ByLimb)(limb*, const limb*, long, limb) noexcept nogil
ctypedef limb (*ByLimbs)(limb*, const limb*, long, const limb*, long) noexcept nogil
ctypedef void (*Divide)(limb*, limb*, long, const limb*, long, const limb*, long) noexcept nogil
ctypedef void (*OnMpz)(Mpz*) noexcept nogil
ctypedef void (*Gcd)(Mpz*, const Mpz*, const Mpz*) noexcept nogil
ctypedef void (*Bezout)(Mpz*, Mpz*, Mpz*, const Mpz*, const Mpz*) noexcept nogil


cdef void* gmp_function(const char* name) except NULL:
    import os
    import sys

    library = dlopen(os.fsencode(sys.modules[fmpz.__module__].__file__), RTLD_NOW)
    cdef void* function = dlsym(library, name) if library else NULL
    if function == NULL or sizeof(long) != 8 or sys.byteorder != "little":
        raise ImportError("this python-flint does not expose a 64-bit GMP")
    return function


cdef ByLimb mpn_mul_1 = <ByLimb>gmp_function("__gmpn_mul_1")
cdef ByLimb mpn_addmul_1 = <ByLimb>gmp_function("__gmpn_addmul_1")
cdef ByLimb mpn_submul_1 = <ByLimb>gmp_function("__gmpn_submul_1")
cdef ByLimbs mpn_mul = <ByLimbs>gmp_function("__gmpn_mul")
cdef ByLimbs mpn_add = <ByLimbs>gmp_function("__gmpn_add")
cdef ByLimbs mpn_sub = <ByLimbs>gmp_function("__gmpn_sub")
cdef Divide mpn_tdiv_qr = <Divide>gmp_function("__gmpn_tdiv_qr")
cdef OnMpz mpz_init = <OnMpz>gmp_function("__gmpz_init")
cdef OnMpz mpz_clear = <OnMpz>gmp_function("__gmpz_clear")
cdef Gcd mpz_gcd = <Gcd>gmp_function("__gmpz_gcd")
cdef Bezout mpz_gcdext = <Bezout>gmp_function("__gmpz_gcdext")

cdef enum:
    STACK_LIMBS = 128


cdef inline int64_t magnitude(int64_t a) noexcept nogil:
    return -a if a < 0 else a


cdef inline bint is_small(int64_t a) noexcept nogil:
    return -BIG < a < BIG


cdef inline Limbs* limbs_of(Int a) noexcept nogil:
    return <Limbs*><uintptr_t>(<uint64_t>a << 2)


cdef inline void prefetch_limbs(Int a) noexcept nogil:
    if a >= BIG:
        prefetch(limbs_of(a))
        prefetch(<char*>limbs_of(a) + 64)


cdef inline void look_at(View* v, Int a) noexcept nogil:
    if a < BIG:
        v.small = magnitude(a)
        v.z.d = &v.small
        v.z.size = (a > 0) - (a < 0)
    else:
        v.z.d = limbs_of(a).d
        v.z.size = limbs_of(a).size
    v.n = v.z.room = magnitude(v.z.size)


cdef inline int limb_count(Int a) noexcept nogil:
    return 1 if a < BIG else magnitude(limbs_of(a).size)


cdef inline bint is_negative(Int a) noexcept nogil:
    return a < 0 if a < BIG else limbs_of(a).size < 0


cdef inline void negate(Int* r) noexcept nogil:
    if r[0] < BIG:
        r[0] = -r[0]
    else:
        limbs_of(r[0]).size *= -1


cdef inline void put(Int* r, Int a) noexcept nogil:
    """Free what r holds, and let it own a."""
    if r[0] >= BIG:
        free(limbs_of(r[0]))
    r[0] = a


cdef inline Int take(Int* r) noexcept nogil:
    cdef Int a = r[0]
    r[0] = 0
    return a


cdef void clear_all(Int* values, size_t count) noexcept nogil:
    cdef size_t i
    if values != NULL:
        for i in range(count):
            put(values + i, 0)


cdef inline Limbs* widen(Int* r, int count) except NULL nogil:
    """Hold r in limbs, with room for `count` of them."""
    cdef Int a = r[0]
    cdef Limbs* b = limbs_of(a) if a >= BIG else NULL
    if b == NULL or b.room < count:
        # One that grows again is a sum or is being scaled, and will go on.
        count = (count + 2 + (count // 8 if b == NULL else count)) & ~1
        resize(&b, sizeof(Limbs) + (count - 1) * sizeof(limb))
        b.room = count
        if a < BIG:
            b.d[0] = magnitude(a)
            b.size = (a > 0) - (a < 0)
        r[0] = BIG | <Int>(<uintptr_t>b >> 2)
    return b


cdef inline void settle(Int* r, int n, bint negative) noexcept nogil:
    """Finish a result whose first n limbs are written."""
    cdef Limbs* b = limbs_of(r[0])
    cdef limb* d = b.d
    while n > 1 and d[n - 1] == 0:
        n -= 1
    if n == 1 and d[0] < <limb>BIG:
        put(r, -<Int>d[0] if negative else <Int>d[0])
    else:
        b.size = -n if negative else n


cdef int set_limbs(Int* r, const limb* d, int n, bint negative) except -1 nogil:
    while n and d[n - 1] == 0:
        n -= 1
    if n == 0:
        put(r, 0)
    elif n == 1 and d[0] < <limb>BIG:
        put(r, -<Int>d[0] if negative else <Int>d[0])
    else:
        memmove(widen(r, n).d, d, n * sizeof(limb))
        settle(r, n, negative)
    return 0


cdef inline int assign(Int* r, Int a) except -1 nogil:
    if a < BIG:
        put(r, a)
        return 0
    return set_limbs(r, limbs_of(a).d, limb_count(a), is_negative(a))


cdef inline int add_product(Int* r, Int a, Int b) except -1 nogil:
    """r += a * b, where r is neither a nor b."""
    cdef int64_t product
    if r[0] < BIG and a < BIG and b < BIG and not mul_overflows(a, b, &product):
        if is_small(product) and is_small(r[0] + product):
            r[0] += product
            return 0
    return add_big_product(r, a, b, False)


cdef inline int subtract_product(Int* r, Int a, Int b) except -1 nogil:
    if a < BIG and b < BIG:
        return add_product(r, -a, b)
    return add_big_product(r, a, b, True)


cdef int add_big_product(Int* r, Int a, Int b, bint subtract) except -1 nogil:
    cdef View x, y
    cdef limb[STACK_LIMBS] stack
    cdef limb* product = stack
    cdef limb carry
    cdef int i
    if a == 0 or b == 0:
        return 0
    if limb_count(a) < limb_count(b):
        a, b = b, a
    look_at(&x, a)
    look_at(&y, b)
    cdef int n = max(x.n + y.n, limb_count(r[0])) + 1
    cdef Limbs* total = widen(r, n)
    cdef limb* d = total.d
    cdef bint sign = (x.z.size < 0) ^ (y.z.size < 0) ^ subtract
    cdef bint negative = total.size < 0 if total.size else sign
    if y.n > 1 and x.n + y.n > STACK_LIMBS:
        product = <limb*>zeroed(x.n + y.n, sizeof(limb))
    for i in range(magnitude(total.size), n):
        d[i] = 0
    if y.n > 1:
        mpn_mul(product, x.z.d, x.n, y.z.d, y.n)
        carry = (mpn_add if sign == negative else mpn_sub)(d, d, n, product, x.n + y.n)
        if product != stack:
            free(product)
    elif sign == negative:
        carry = mpn_addmul_1(d, x.z.d, x.n, y.z.d[0])
        for i in range(x.n, n):
            if carry == 0:
                break
            d[i] += carry
            carry = d[i] < carry
    else:
        carry = mpn_submul_1(d, x.z.d, x.n, y.z.d[0])
        for i in range(x.n, n):
            if carry == 0:
                break
            d[i], carry = d[i] - carry, d[i] < carry
    if carry:  # the product was the larger: undo the two's complement
        negative = not negative
        for i in range(n):
            d[i] = ~d[i] + carry
            carry = carry and d[i] == 0
    settle(r, n, negative)
    return 0


cdef inline int multiply(Int* r, Int a) except -1 nogil:
    """r *= a."""
    cdef int64_t product
    if r[0] < BIG and a < BIG and not mul_overflows(r[0], a, &product) and is_small(product):
        r[0] = product
        return 0
    return multiply_big(r, a)


cdef int multiply_big(Int* r, Int a) except -1 nogil:
    cdef Int product = 0
    cdef View x, y
    cdef limb[STACK_LIMBS] stack
    cdef int n = limb_count(r[0])
    cdef limb* d
    if r[0] >= BIG and a < BIG:
        d = widen(r, n + 1).d
        d[n] = mpn_mul_1(d, d, n, magnitude(a))
        settle(r, n + 1, is_negative(r[0]) != (a < 0))
        return 0
    if r[0] >= BIG and n + limb_count(a) <= STACK_LIMBS:
        look_at(&x, r[0] if n >= limb_count(a) else a)
        look_at(&y, a if n >= limb_count(a) else r[0])
        mpn_mul(stack, x.z.d, x.n, y.z.d, y.n)
        return set_limbs(r, stack, x.n + y.n, is_negative(r[0]) != is_negative(a))
    add_big_product(&product, r[0], a, False)
    put(r, product)
    return 0


cdef int compare_magnitudes(Int a, Int b) noexcept nogil:
    cdef View x, y
    cdef int i
    look_at(&x, a)
    look_at(&y, b)
    if x.n != y.n:
        return x.n - y.n
    for i in range(x.n - 1, -1, -1):
        if x.z.d[i] != y.z.d[i]:
            return 1 if x.z.d[i] > y.z.d[i] else -1
    return 0


cdef inline int divide(Int* q, Int* a, Int gamma) except -1 nogil:
    """Leave in a its residue in (-gamma/2, gamma/2], and in q the quotient; gamma > 0."""
    cdef int64_t quotient, rest
    if gamma == 1:
        put(q, take(a))
    elif a[0] < BIG and gamma < BIG:
        quotient, rest = a[0] // gamma, a[0] % gamma
        if 2 * rest > gamma:
            quotient, rest = quotient + 1, rest - gamma
        elif 2 * rest <= -gamma:
            quotient, rest = quotient - 1, rest + gamma
        put(q, quotient)
        a[0] = rest
    else:
        divide_big(q, a, gamma)
    return 0


cdef int divide_big(Int* q, Int* a, Int gamma) except -1 nogil:
    cdef View x, y
    cdef limb[STACK_LIMBS] stack
    cdef limb* space = stack
    cdef bint negative = is_negative(a[0])
    look_at(&x, a[0])
    look_at(&y, gamma)
    if x.n < y.n:
        put(q, 0)
    else:
        if x.n + 1 > STACK_LIMBS:
            space = <limb*>zeroed(x.n + 1, sizeof(limb))
        mpn_tdiv_qr(space + y.n, space, 0, x.z.d, x.n, y.z.d, y.n)
        set_limbs(q, space + y.n, x.n - y.n + 1, negative)
        set_limbs(a, space, y.n, negative)
        if space != stack:
            free(space)
    if not is_residue(a[0], gamma):
        add_product(a, gamma, 1 if negative else -1)
        add_product(q, 1, -1 if negative else 1)
    return 0


cdef bint is_residue(Int a, Int gamma) noexcept nogil:
    """Whether a lies in (-gamma/2, gamma/2]."""
    cdef View x, y
    cdef limb twice, other
    cdef int i
    if a < BIG and gamma < BIG:
        return -gamma < 2 * a <= gamma
    look_at(&x, a)
    look_at(&y, gamma)
    for i in range(max(x.n, y.n), -1, -1):
        twice = (x.z.d[i] << 1 if i < x.n else 0) | (x.z.d[i - 1] >> 63 if 0 < i <= x.n else 0)
        other = y.z.d[i] if i < y.n else 0
        if twice != other:
            return twice < other
    return x.z.size > 0


cdef inline int divide_exactly(Int* a, Int gamma, Int* spare) except -1 nogil:
    divide(spare, a, gamma)
    put(a, take(spare))
    return 0


cdef int divides(Int gamma, Int a, Int* spare) except -1 nogil:
    """`spare` points to two integers that may be overwritten."""
    if gamma < BIG and a < BIG:
        return a % gamma == 0
    assign(spare, a)
    divide(spare + 1, spare, gamma)
    return spare[0] == 0


cdef int move_from_gmp(Int* r, Mpz* z) except -1 nogil:
    set_limbs(r, z.d, magnitude(z.size), z.size < 0)
    mpz_clear(z)
    return 0


cdef int set_gcd(Int* r, Int a, Int b) except -1 nogil:
    cdef View x, y
    cdef Mpz d
    if a < BIG and b < BIG:
        while b:
            a, b = b, a % b
        put(r, magnitude(a))
        return 0
    look_at(&x, a)
    look_at(&y, b)
    mpz_init(&d)
    mpz_gcd(&d, &x.z, &y.z)
    return move_from_gmp(r, &d)


cdef int set_bezout(Int* d, Int* s, Int* t, Int a, Int b) except -1 nogil:
    """d = s*a + t*b, the greatest common divisor."""
    cdef View x, y
    cdef Mpz zd, zs, zt
    look_at(&x, a)
    look_at(&y, b)
    mpz_init(&zd)
    mpz_init(&zs)
    mpz_init(&zt)
    mpz_gcdext(&zd, &zs, &zt, &x.z, &y.z)
    move_from_gmp(d, &zd)
    move_from_gmp(s, &zs)
    return move_from_gmp(t, &zt)


cdef int set_content(Int* r, const Int* values, size_t count) except -1 nogil:
    """The greatest common divisor of r and the values."""
    cdef size_t i
    for i in range(count):
        if r[0] == 1:
            break
        set_gcd(r, values[i], r[0])
    return 0


cdef int divide_by_content(Int* content, Int* values, size_t count, Int* spare) except -1 nogil:
    """Divide the values by their greatest common divisor with `content`, which becomes that.

    It is guessed from a few, so that most need one division. Three `spare` integers are used.
    """
    cdef size_t i, j
    for i in range(min(count, <size_t>4)):
        set_gcd(content, values[i * (count - 1) // 3 if count > 3 else i], content[0])
    for i in range(count):
        if content[0] == 1:
            break
        divide(spare, values + i, content[0])
        if values[i]:
            set_gcd(spare + 1, values[i], content[0])
            divide_exactly(content, spare[1], spare + 2)
            divide_exactly(values + i, spare[1], spare + 2)
            for j in range(i):
                multiply(values + j, content[0])
            add_product(values + i, spare[0], content[0])
            put(content, take(spare + 1))
        else:
            values[i] = take(spare)
    return 0


cdef int64_t largest_of(const Int* values, size_t count) noexcept nogil:
    """The largest absolute value; at least BIG if one is held in limbs."""
    cdef int64_t largest = 0
    cdef size_t i
    for i in range(count):
        largest = max(largest, magnitude(values[i]))
    return largest


cdef int from_python(Int* r, object value) except -1:
    cdef int n = value.bit_length() // 64 + 1
    if value.bit_length() <= 62:
        put(r, value)
        return 0
    cdef bytes data = abs(value).to_bytes(8 * n, "little")
    memcpy(widen(r, n).d, <const char*>data, 8 * n)
    settle(r, n, value < 0)
    return 0


cdef object to_python(Int a):
    if a < BIG:
        return a
    value = int.from_bytes((<char*>limbs_of(a).d)[: 8 * limb_count(a)], "little")
    return -value if is_negative(a) else value


@cython.final
cdef class Spare:
    """Working integers, which are freed even if an exception passes."""

    cdef Int[8] at

    def __dealloc__(self):
        clear_all(self.at, 8)
