# A list of elements to divide by. It follows a run at a cost that goes with what has changed.

cdef enum:
    GRAM_BITS = 16
    MOST_SIFTED = 400


# A bit for each part of a word, of a short and of a long size. To hold another, it needs its bits.
cdef struct Grams:
    uint64_t bits[2]


cdef struct Element:
    const Terms* terms  # NULL once it has left
    Int gamma
    int rank  # of gamma among all; the least is the best
    int letters
    int state  # after its leading word
    int64_t born
    Grams lead_grams, tail_grams
    int checked  # the elements before this one do not reduce its tail


cdef Grams grams(Layout layout, const limb* key) noexcept:
    cdef int position, kind, size
    cdef limb window = 0, part
    cdef Grams found
    found.bits[0] = found.bits[1] = 0
    for position in range(layout.length(key)):
        window = window << layout.bits | layout.letter(key, position)
        for kind in range(2):
            size = max((GRAM_BITS << kind) // layout.bits, 1)
            if position + 1 >= size:
                part = window << (64 - size * layout.bits) | 1
                found.bits[kind] |= <limb>1 << (hash_key(&part, 1) >> 58)
    return found


@cython.final
cdef class Basis(Automaton):
    cdef readonly int most_lanes  # of a sweep
    cdef Numbers numbers
    cdef list rows
    cdef dict ranks
    cdef int count, gone, non_monic, inhomogeneous
    cdef bint has_twins  # with one leading word
    cdef Element* elements
    cdef size_t element_room
    cdef int64_t balance  # positive if rows with large values have a quarter of all terms
    cdef Int modulus  # by which any coefficient may be reduced at once, or 0
    cdef int64_t word_modulus  # the same, if products of residues fit a machine word

    def __cinit__(self, Numbers numbers, Layout layout, rows, born):
        cdef Element* element
        cdef int i
        present = [row for row in rows if row is not None]
        self.numbers, self.layout = numbers, widest(layout, present)
        self.rows, self.most_lanes = [], MOST_LANES // numbers.degree
        gammas = () if numbers.is_field else sorted({1, *[row.gamma for row in present]})
        self.ranks = {gamma: rank for rank, gamma in enumerate(gammas)}
        self.add_state(0)
        for i, row in enumerate(rows):
            element = self.append(row, born[i])
            if row is None:
                continue
            element.state = self.add_to_trie(element.terms.keys)
            self.has_twins |= self.states[element.state].element != NONE
            if self.cost(i) < self.links[element.state].cost:
                self.states[element.state].element = i
                self.links[element.state].cost = self.cost(i)
        self.link()
        self.find_modulus()

    def __dealloc__(self):
        free(self.elements)

    @property
    def has_large_values(self):
        return self.balance > 0

    @property
    def is_homogeneous(self):
        """Under an order that goes by length."""
        return not self.inhomogeneous

    def listed(self):
        """The rows, with None for those that have left, and the round in which each was born."""
        return [*self.rows], [self.elements[i].born for i in range(self.count)]

    cdef Element* append(self, Row row, int64_t born) except NULL:
        reserve(&self.elements, &self.element_room, self.count + 1, sizeof(Element))
        self.rows.append(None)
        memset(self.elements + self.count, 0, sizeof(Element))
        self.elements[self.count].born = born
        self.count += 1
        if row is None:
            self.gone += 1
        else:
            self.fill(self.count - 1, row)
        return self.elements + self.count - 1

    cdef int fill(self, int index, Row row) except -1:
        cdef Element* element = self.elements + index
        if row.terms.count == 0 or is_negative(row.terms.values[0]):
            raise ValueError("a basis element needs a positive leading coefficient")
        if row.terms.last_power != self.numbers.degree - 1:
            raise ValueError("the row is over another field")
        row = self.rows[index] = row.in_layout(self.layout)
        element.terms, element.letters = &row.terms, self.layout.length(row.terms.keys)
        element.gamma = 1 if self.numbers.is_field else row.terms.values[0]
        element.rank = 0 if element.gamma == 1 else self.ranks[row.gamma]
        element.lead_grams = grams(self.layout, row.terms.keys)
        memset(&element.tail_grams, 255 if row.terms.count > 2 else 0, sizeof(Grams))
        if row.terms.count == 2:
            element.tail_grams = grams(self.layout, row.terms.keys + self.layout.size)
        element.checked = 0
        self.tally(element, 1)
        return 0

    cdef void tally(self, const Element* element, int sign) noexcept:
        cdef const limb* last = element.terms.keys + (element.terms.count - 1) * self.layout.size
        self.non_monic += sign * (element.gamma != 1)
        self.inhomogeneous += sign * (self.layout.length(last) != element.letters)
        self.balance += sign * <int64_t>element.terms.count * (3 if element.terms.largest >> 31 else -1)

    cdef inline uint64_t cost(self, int index) noexcept:
        return <uint64_t>self.elements[index].rank << 32 | <uint32_t>self.elements[index].terms.count

    cdef void find_modulus(self) noexcept:
        """As in PlainDivisors: a constant serves, unless a record must account for it."""
        cdef int constant = self.states[0].element
        if self.numbers.is_field or (self.numbers.records and constant != NONE):
            self.modulus = self.numbers.characteristic
        else:
            self.modulus = 0 if constant == NONE else self.elements[constant].gamma
        self.word_modulus = self.modulus if self.modulus < <int64_t>1 << 31 else 0

    def follow(self, tuple old, tuple new):
        """Go from the `Element`s of reducer.py that it was made of to others.

        False, and it is spoilt, if that is better done anew.
        """
        cdef Py_ssize_t i, kept = 0
        cdef int index = -1
        cdef Element* element
        cdef Row row
        if self.has_twins or len(old) != self.count - self.gone:
            return False
        for i in range(len(old)):
            index += 1
            while self.elements[index].terms == NULL:
                index += 1
            if kept < len(new) and PyTuple_GET_ITEM(old, i) == PyTuple_GET_ITEM(new, kept):
                kept += 1
                continue
            element = self.elements + index
            self.tally(element, -1)
            if kept < len(new) and old[i][1:] == new[kept][1:] and old[i][0].word == new[kept][0].word:
                if not self.takes(new[kept][0]):
                    return False
                self.fill(index, new[kept][0])
                self.set_element(element.state, index, self.cost(index))
                kept += 1
            else:
                self.set_element(element.state, NONE, NO_COST)
                element.terms, self.rows[index] = NULL, None
                self.gone += 1
        if 2 * self.gone > self.count or 2 * kept < len(new):
            return False
        for row, _, born in new[kept:]:
            if not self.takes(row):
                return False
            element = self.append(row, born)
            element.state = self.add_word(element.terms.keys)
            if self.states[element.state].element != NONE:
                return False
            self.set_element(element.state, self.count - 1, self.cost(self.count - 1))
        self.find_modulus()
        return True

    cdef bint takes(self, Row row) except -1:
        return row.layout.size <= self.layout.size and (not self.ranks or row.gamma in self.ranks)

    def holders(self, Basis new, check):
        """The places of the elements whose leading word holds one of another basis."""
        cdef Poll poll = Poll(check)
        cdef const Element* element
        cdef Found found
        cdef int i, position, place = -1, fewest = self.layout.capacity + 1
        for i in range(new.count):
            fewest = min(fewest, new.elements[i].letters)
        places = []
        for i in range(self.count):
            element = self.elements + i
            place += element.terms != NULL
            if element.terms and element.letters >= fewest and new.may_divide(element.lead_grams, 0):
                poll.spend(element.letters)
                found = new.start(0)
                for position in range(element.letters):
                    found = new.advance(found, self.layout.letter(element.terms.keys, position), 0)
                if found.element != NONE:
                    places.append(place)
        return places

    def unreduced(self, int64_t fewest, int64_t most, check):
        """The places of the elements that lead with so many letters, and whose tail is reducible."""
        cdef Poll poll = Poll(check)
        cdef Element* element
        cdef int i, place = -1
        places = []
        for i in range(self.count):
            element = self.elements + i
            place += element.terms != NULL
            if element.terms and fewest <= element.letters <= most:
                if self.may_divide(element.tail_grams, element.checked):
                    poll.spend(element.terms.count * element.terms.longest)
                    if not self.is_tail_reduced(element.terms, False):
                        places.append(place)
                        continue
                element.checked = self.count
        return places

    cdef inline bint may_divide(self, Grams held, int first) noexcept:
        """Whether an element from the `first` on may occur in a word with these grams."""
        cdef const uint64_t* bits
        cdef int i
        if self.count - first > MOST_SIFTED:
            return True
        for i in range(first, self.count):
            bits = self.elements[i].lead_grams.bits
            if not (bits[0] & ~held.bits[0] | bits[1] & ~held.bits[1]):
                return True
        return False

    def has_normal_tail(self, Row row):
        """Whether no leading word at all occurs in it."""
        row = row.in_layout(self.layout)
        return self.is_tail_reduced(&row.terms, True)

    cdef bint is_tail_reduced(self, const Terms* terms, bint to_normal_words) noexcept:
        cdef const limb* key
        cdef size_t i
        cdef int element
        for i in range(1, terms.count):
            key = terms.keys + i * self.layout.size
            element = self.divisor(key, 0, self.layout.length(key)).element
            if element != NONE:
                if to_normal_words or self.elements[element].gamma == 1:
                    return False
                if not is_residue(terms.values[i], self.elements[element].gamma):
                    return False
        return True
