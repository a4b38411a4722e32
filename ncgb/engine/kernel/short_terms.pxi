# A term in registers, and the rules ab = ±ba and ab = 0, which are applied to it on the spot.
#
# Where variables commute, most steps of a reduction only swap two letters. Done here, they need
# no place in a sweep and no search for a divisor. But these may not be the divisors that a search
# would choose, so it is only for rounds whose result does not depend on that.

cdef extern from *:
    """
    typedef unsigned __int128 two_limbs;
    typedef struct { uint64_t key; int64_t value; } NarrowTerm;
    typedef struct { two_limbs key; int64_t value; } WideTerm;
    """
    ctypedef unsigned long long two_limbs
    ctypedef struct NarrowTerm:
        limb key
        int64_t value
    ctypedef struct WideTerm:
        two_limbs key
        int64_t value

ctypedef fused Term:
    NarrowTerm
    WideTerm


cdef inline void read_key(Term* term, const limb* key) noexcept nogil:
    if Term is NarrowTerm:
        term.key = key[0]
    else:
        term.key = <two_limbs>key[0] << 64 | key[1]


cdef inline void write_key(limb* key, const Term* term) noexcept nogil:
    if Term is NarrowTerm:
        key[0] = term.key
    else:
        key[0], key[1] = term.key >> 64, term.key


cdef enum:
    MOST_SWAPPED_BITS = 6
    FLIPS = (1 << 2 * MOST_SWAPPED_BITS) - 1  # the bits that change in the two letters
    NEGATES = 1 << 14
    KILLS = 1 << 15


cdef Buffer swap_table(Basis basis):
    """What the rules do to each two letters, by their bits; None if it is nothing."""
    cdef Layout layout = basis.layout
    cdef int a, b, f, bits = layout.bits
    cdef const Terms* terms
    cdef Int c
    cdef bint is_empty = True
    if basis.numbers.records or basis.numbers.degree > 1:
        return None
    if bits > MOST_SWAPPED_BITS or layout.size > 2 or layout.capacity > 60:
        return None
    cdef Buffer space = Buffer(sizeof(uint16_t) << 2 * bits)
    cdef uint16_t* table = <uint16_t*>space.data
    for a in range(layout.letters):
        for b in range(layout.letters):
            f = basis.states[basis.step(basis.step(0, a), b)].element
            if f == NONE or basis.elements[f].letters != 2 or basis.elements[f].terms.values[0] != 1:
                continue
            terms = basis.elements[f].terms
            if count_before(terms, 1) == 1:
                table[a << bits | b], is_empty = KILLS, False
            elif count_before(terms, 1) == 2 and is_word(layout, terms.keys + layout.size, b, a):
                c = terms.values[1]
                if magnitude(c) == 1:
                    table[a << bits | b] = (a ^ b) << bits | (a ^ b) | NEGATES * (c == 1)
                    is_empty = False
    return None if is_empty else space


cdef inline bint is_word(Layout layout, const limb* key, int a, int b) noexcept:
    return layout.length(key) == 2 and layout.letter(key, 0) == a and layout.letter(key, 1) == b


cdef inline void swap_letters(
    Term* term, Layout layout, const uint16_t* table, int before, int after
) noexcept nogil:
    """Apply the rules to a word that is new but for so many letters `before` and `after`."""
    cdef int i, shift, bits = layout.bits, length = term.key & layout.length_mask
    cdef int top = 8 * sizeof(term.key) - layout.start - 2 * bits
    # At the end of a word, a rule would leave its tags.
    cdef uint64_t valid = (<uint64_t>1 << max(length - 1 - (layout.tags > 0), 0)) - 1
    cdef uint64_t due = (<uint64_t>1 << before >> 1 | <uint64_t>1 << length - after >> 1) & valid
    cdef uint32_t rule, effects = 0, pair = (1 << 2 * bits) - 1
    cdef Term flips
    while due:
        i = trailing_zeros(due)
        shift = top - i * bits
        rule = table[<uint32_t>(term.key >> shift) & pair]
        if rule & KILLS:
            term.value = 0
            return
        flips.key = rule & FLIPS
        term.key ^= flips.key << shift
        effects ^= rule
        due = due & due - 1 | (<uint64_t>5 << i >> 1) & valid & -<uint64_t>(rule != 0)
    if effects & NEGATES:
        term.value = -term.value


cdef inline void swap_in_key(
    limb* key, Int* value, Layout layout, const uint16_t* table, int before, int after
) noexcept nogil:
    cdef NarrowTerm narrow
    cdef WideTerm wide
    if layout.size == 1:
        narrow.key, narrow.value = key[0], value[0]
        swap_letters(&narrow, layout, table, before, after)
        key[0], value[0] = narrow.key, narrow.value
    else:
        read_key(&wide, key)
        wide.value = value[0]
        swap_letters(&wide, layout, table, before, after)
        write_key(key, &wide)
        value[0] = wide.value
