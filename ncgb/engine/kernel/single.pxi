# The sweep for one row at a time, where rows are sparse and seldom meet in a word.
#
# It takes the same steps as sweep.pxi, with words and coefficients in registers and the pending
# terms in a heap. A row that grows large, or whose numbers do, is left to the lanes.

cdef enum:
    MONOMIAL = 1  # the cost of a word that is zero
    MOST_PENDING = 16384  # beyond which the trie of the lanes is quicker than a heap


cdef bint suits_single_rows(Basis basis) noexcept:
    if basis.numbers.records or basis.numbers.degree > 1 or basis.layout.size > 2:
        return False
    return basis.modulus == basis.word_modulus and not basis.has_large_values


cdef inline int few_products(Buffer swaps) noexcept:
    """For each word. Swaps take away the words that have but one."""
    return 2 if swaps is None else 4


cdef inline void sink(Term* heap, size_t count, Term term) noexcept nogil:
    """Put a term in the place of the largest. The heap starts at 1, and a zero key follows it."""
    cdef size_t child, i = 1
    while 2 * i <= count:
        child = 2 * i + (heap[2 * i + 1].key > heap[2 * i].key)
        if heap[child].key <= term.key:
            break
        heap[i], i = heap[child], child
    heap[i] = term


cdef inline void rise(Term* heap, size_t i, Term term) noexcept nogil:
    while i > 1 and heap[i >> 1].key < term.key:
        heap[i], i = heap[i >> 1], i >> 1
    heap[i] = term


cdef inline void drop_largest(Term* heap, size_t count) noexcept nogil:
    """The last term is small, so the hole first goes down without looking at it."""
    cdef Term last = heap[count]
    cdef size_t child, i = 1
    heap[count].key = 0
    while 2 * i < count:
        child = 2 * i + (heap[2 * i + 1].key > heap[2 * i].key)
        heap[i], i = heap[child], child
    if count > 1:
        rise(heap, i, last)


@cython.final
cdef class SingleSweep:
    cdef Basis basis
    cdef Layout layout
    cdef Poll poll
    cdef Buffer space
    cdef Found* prefixes
    cdef limb[2] last_key
    cdef int known  # how many letters of it were read
    cdef void* heap
    cdef size_t count, room
    cdef bint has_hole  # whether the heap's first term is spent
    cdef int64_t steps, products
    cdef int64_t credit  # the steps that may be taken here, before lanes are tried again
    cdef Terms remainder
    cdef Buffer swaps

    def __cinit__(self, Basis basis, Poll poll, Buffer swaps):
        self.swaps = swaps
        self.basis, self.layout, self.poll = basis, basis.layout, poll
        self.space = Buffer((self.layout.capacity + 1) * sizeof(Found))
        self.prefixes = <Found*>self.space.data
        self.prefixes[0] = basis.start(0)

    def __dealloc__(self):
        free(self.heap)
        free_terms(&self.remainder)

    cdef Py_ssize_t reduce_tasks(self, Tasks tasks, size_t turn, size_t stop, list rows) except -1:
        """Add the remainders that are not zero to `rows`. Return the first turn that is not done."""
        cdef Numbers numbers = self.basis.numbers
        cdef int64_t allowance = 2 * self.credit, most = 2 * few_products(self.swaps)
        cdef size_t i, first = turn
        cdef limb[2] key
        cdef bint is_done = True
        cdef Buffer done = Buffer((stop - first) * sizeof(Terms))
        cdef Terms* remainders = <Terms*>done.data
        self.steps = self.products = 0
        try:
            with nogil:
                while turn < stop and self.steps < allowance and self.products < most * self.steps + 9999:
                    i = tasks.order[turn]
                    self.layout.recode(key, tasks.layout, tasks.key(i))
                    if self.layout.size == 1:
                        is_done = reduce_task(self, <NarrowTerm*>NULL, key, tasks.tasks[i], tasks.keeps_leads)
                    else:
                        is_done = reduce_task(self, <WideTerm*>NULL, key, tasks.tasks[i], tasks.keeps_leads)
                    if not is_done:
                        break
                    if self.remainder.count:
                        self.remainder.denominator, self.remainder.task = 1, i
                        seal(&self.remainder, self.layout)
                        remainders[turn - first] = self.remainder
                        memset(&self.remainder, 0, sizeof(Terms))
                    turn += 1
            for i in range(turn - first):
                if remainders[i].count:
                    rows.append(adopt(remainders + i, self.layout, numbers.is_field, None))
        finally:
            for i in range(stop - first):
                free_terms(remainders + i)
        self.credit -= self.steps
        return turn

    cdef int too_long(self, int letters) except -1 with gil:
        raise TooLong(letters)


cdef int reduce_task(SingleSweep sweep, Term* kind, limb* key, Task task, bint keeps_lead) except -1 nogil:
    """Whether the `remainder` was found. `kind` only chooses the width of the keys."""
    cdef const Terms* f = sweep.basis.elements[task.f].terms
    cdef const Terms* g = f if task.g == NONE else sweep.basis.elements[task.g].terms
    cdef Int a = 1, b = 1
    cdef Term word
    sweep.count = sweep.remainder.count = sweep.has_hole = 0
    if f.denominator != 1 or g.denominator != 1 or max(f.values[0], g.values[0]) >= BIG:
        return False
    read_key(&word, key)
    if keeps_lead:
        append_term(&sweep.remainder, key, sweep.layout.size)[0] = f.values[0]
    if task.g != NONE:
        set_gcd(&a, f.values[0], g.values[0])
        a, b = g.values[0] // a, f.values[0] // a
        word.value = -b
        if not add_multiple(sweep, word, g, task.g_at, 1):
            return False
    word.value = a
    if not add_multiple(sweep, word, f, task.f_at, keeps_lead or task.g != NONE):
        return False
    return reduce_heap(sweep, kind)


cdef int reduce_heap(SingleSweep sweep, Term* kind) except -1 nogil:
    cdef int64_t modulus = sweep.basis.word_modulus, rest
    cdef const Element* element
    cdef Term* heap
    cdef Term word
    cdef Found found
    cdef limb[2] key
    cdef Int quotient = 0
    while sweep.count:
        if sweep.count > MOST_PENDING:
            return False
        heap = <Term*>sweep.heap
        word = heap[1]
        while sweep.count > 1 and max(heap[2].key, heap[3].key) == word.key:
            drop_largest(heap, sweep.count)
            sweep.count -= 1
            word.value += heap[1].value
            if not is_small(word.value):
                if not modulus:
                    return False
                word.value %= modulus
        sweep.has_hole = True
        if modulus and 2 * magnitude(word.value) >= modulus:
            divide(&quotient, &word.value, modulus)
        if word.value:
            sweep.steps += 1
            sweep.poll.spend(8)
            write_key(key, &word)
            found, rest = find_short_divisor(sweep, word), word.value
            if found.cost == MONOMIAL:
                rest = 0
            elif found.element != NONE:
                element = sweep.basis.elements + found.element
                if element.terms.denominator != 1 or element.gamma >= BIG:
                    return False
                divide(&quotient, &rest, element.gamma)
                word.value = -quotient
                if quotient and element.terms.count > 1:
                    if not add_multiple(sweep, word, element.terms, found.end - element.letters, 1):
                        return False
            if rest:
                append_term(&sweep.remainder, key, sweep.layout.size)[0] = rest
        if sweep.has_hole:
            drop_largest(<Term*>sweep.heap, sweep.count)
            sweep.count -= 1
    return True


cdef inline Found find_short_divisor(SingleSweep sweep, Term word) noexcept nogil:
    """`find_divisor`, with the letters shifted out of a register."""
    cdef limb[2] key
    write_key(key, &word)
    cdef int bits = sweep.layout.bits, width = 8 * sizeof(word.key)
    cdef int position = min(sweep.layout.common_prefix(key, sweep.last_key), sweep.known)
    cdef int length = sweep.layout.length(key)
    cdef Found found = sweep.prefixes[position]
    write_key(sweep.last_key, &word)
    word.key <<= sweep.layout.start + position * bits
    while position < length and found.cost != MONOMIAL:
        position += 1
        found = sweep.basis.advance(found, word.key >> (width - bits), position)
        sweep.prefixes[position] = found
        word.key <<= bits
    sweep.known = position
    return found


cdef inline int add_multiple(
    SingleSweep sweep, Term word, const Terms* terms, int position, size_t first
) except -1 nogil:
    """Add the word's value times the multiple at it, from term `first` on; false on overflow."""
    cdef int bits = sweep.layout.bits, size = 1 if Term is NarrowTerm else 2
    cdef int at = sweep.layout.start + position * bits
    cdef limb length_mask = sweep.layout.length_mask
    cdef Term sums, term, suffix, base
    cdef size_t t
    read_key(&sums, sweep.layout.sum_mask)
    read_key(&term, terms.keys)
    cdef int length = term.key & length_mask
    if <int>(word.key & length_mask) - length + terms.longest > sweep.layout.capacity:
        sweep.too_long(<int>(word.key & length_mask) - length + terms.longest)
    suffix.key = (word.key & ~sums.key) << (at + length * bits)
    base.key = word.key - (suffix.key >> (at + length * bits))
    base.key -= (term.key & sums.key) + ((term.key & ~sums.key) >> position * bits)
    reserve(&sweep.heap, &sweep.room, sweep.count + terms.count + 3, sizeof(Term))
    cdef Term* heap = <Term*>sweep.heap
    sweep.products += terms.count
    sweep.poll.spend(4 * terms.count)
    cdef int after = <int>(word.key & length_mask) - position - length
    for t in range(first, count_before(terms, after)):
        read_key(&term, terms.keys + t * size)
        term.key = (
            base.key
            + (term.key & sums.key)
            + ((term.key & ~sums.key) >> position * bits)
            + (suffix.key >> (at + <int>(term.key & length_mask) * bits))
        )
        if mul_overflows(word.value, terms.values[t], &term.value) or not is_small(term.value):
            return False
        if sweep.swaps is not None and t:
            swap_letters(&term, sweep.layout, <uint16_t*>sweep.swaps.data, position, after)
            if term.value == 0:
                continue
        if sweep.has_hole:
            sweep.has_hole = False
            sink(heap, sweep.count, term)
        else:
            sweep.count += 1
            heap[sweep.count + 1].key = 0
            rise(heap, sweep.count, term)
    return True
