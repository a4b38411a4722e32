# Polynomials in the kernel's arrays, and the ways in and out of them.

cdef struct Terms:
    size_t count, room
    limb* keys  # descending
    Int* values  # in an extension field, a word has one for each power of the generator
    Int denominator  # of all values; 1 but in characteristic 0 over a field
    int64_t largest
    int longest
    int32_t task  # whose remainder it is
    uint32_t tagged  # how many of the words, the last ones, have a tag
    int last_power, top_power  # the field's degree less one, and the highest that is used


cdef inline size_t value_count(const Terms* terms) noexcept nogil:
    return terms.count * (terms.last_power + 1)


cdef inline size_t count_before(const Terms* terms, int letters) noexcept nogil:
    """How many terms are left of a product with so many letters on the right."""
    return terms.count - terms.tagged if letters else terms.count


cdef void free_terms(Terms* terms) noexcept nogil:
    clear_all(terms.values, value_count(terms))
    put(&terms.denominator, 0)
    free(terms.keys)
    free(terms.values)
    memset(terms, 0, sizeof(Terms))


cdef int make_room(Terms* terms, size_t room, int size) except -1 nogil:
    resize(&terms.keys, room * size * sizeof(limb))
    terms.room = min(terms.room, room)
    resize(&terms.values, room * (terms.last_power + 1) * sizeof(Int))
    terms.room = room
    return 0


cdef inline Int* append_term(Terms* terms, const limb* key, int size) except NULL nogil:
    """Add a term whose value is 0, and return the value's place."""
    if terms.count == terms.room:
        make_room(terms, 2 * terms.room + 4, size)
    copy_key(terms.keys + terms.count * size, key, size)
    cdef Int* value = terms.values + value_count(terms)
    value[0] = 0
    if terms.last_power:
        memset(value + 1, 0, terms.last_power * sizeof(Int))
    terms.count += 1
    return value


cdef int cancel(Terms* terms, Int* spare) except -1 nogil:
    """Bring values and denominator to lowest terms."""
    assign(spare, terms.denominator)
    divide_by_content(spare, terms.values, value_count(terms), spare + 1)
    return divide_exactly(&terms.denominator, spare[0], spare + 1)


@cython.final
@cython.no_gc
cdef class Row:
    """An immutable polynomial."""

    cdef Terms terms
    cdef Layout layout
    cdef bint is_field
    cdef tuple leading_word
    cdef Row wider  # the same row in the last other layout that was asked for
    cdef Int known_content
    cdef readonly object origin

    def __dealloc__(self):
        free_terms(&self.terms)
        put(&self.known_content, 0)

    def __len__(self):
        return self.terms.count

    @property
    def word(self):
        if self.leading_word is None:
            self.leading_word = self.layout.decode(self.terms.keys) if self.terms.count else ()
        return self.leading_word

    @property
    def gamma(self):
        if self.is_field:
            return 1
        return abs(to_python(self.terms.values[0])) if self.terms.count else 0

    @property
    def lead(self):
        return self.gamma

    @property
    def task(self):
        return self.terms.task

    def export(self):
        """The words, the numerators and their denominator."""
        cdef size_t i, count = self.terms.count
        return (
            [self.layout.decode(self.terms.keys + i * self.layout.size) for i in range(count)],
            [to_python(self.terms.values[i]) for i in range(value_count(&self.terms))],
            to_python(self.terms.denominator),
        )

    cdef Int content(self) except -1:
        if self.known_content == 0:
            set_content(&self.known_content, self.terms.values, self.terms.count)
        return self.known_content

    cdef Row in_layout(self, Layout layout):
        cdef Terms* terms
        cdef const limb* key
        cdef Row row = self.wider
        cdef size_t i
        if layout.size == self.layout.size:
            return self
        if row is None or row.layout.size != layout.size:
            row = empty_row(layout, self.is_field, self.origin)
            terms = &row.terms
            terms.last_power, terms.top_power = self.terms.last_power, self.terms.top_power
            make_room(terms, self.terms.count, layout.size)
            for i in range(self.terms.count):
                key = self.terms.keys + i * self.layout.size
                layout.recode(terms.keys + i * layout.size, self.layout, key)
            memset(terms.values, 0, value_count(&self.terms) * sizeof(Int))
            terms.count = self.terms.count
            for i in range(value_count(terms)):
                assign(terms.values + i, self.terms.values[i])
            assign(&terms.denominator, self.terms.denominator)
            terms.largest, terms.longest = self.terms.largest, self.terms.longest
            terms.task, terms.tagged = self.terms.task, self.terms.tagged
            self.wider = row
        return row


cdef Row empty_row(Layout layout, bint is_field, origin):
    cdef Row row = Row.__new__(Row)
    row.layout, row.is_field, row.origin = layout, is_field, origin
    return row


cdef int seal(Terms* terms, Layout layout) except -1 nogil:
    """Give back spare room, and note the sizes that the sweep's bounds need."""
    cdef size_t i
    if terms.room > terms.count:
        make_room(terms, terms.count, layout.size)
    terms.largest, terms.longest = largest_of(terms.values, value_count(terms)), 0
    for i in range(value_count(terms) if terms.last_power else 0):
        if terms.values[i]:
            terms.top_power = max(terms.top_power, <int>(i % (terms.last_power + 1)))
    for i in range(terms.count):
        terms.longest = max(terms.longest, layout.length(terms.keys + i * layout.size))
    for i in range(terms.count if layout.tags else 0):
        terms.tagged += layout.has_tag(terms.keys + i * layout.size)
    return 0


cdef Row adopt(Terms* terms, Layout layout, bint is_field, origin):
    """A row that takes over sealed terms."""
    cdef Row row = empty_row(layout, is_field, origin)
    row.terms = terms[0]
    memset(terms, 0, sizeof(Terms))
    return row


def make_row(Alphabet alphabet, list words, list values, denominator, Numbers numbers, origin):
    """From distinct words in any order, and their coefficients other than zero, in integers."""
    cdef Layout layout = alphabet.holding(max(map(len, words), default=0))
    cdef Row row = empty_row(layout, numbers.is_field, origin)
    cdef size_t i, j, count = len(words), size = layout.size, degree = numbers.degree
    cdef Int* value
    cdef Buffer space = Buffer(count * (size * sizeof(limb) + sizeof(int32_t)))
    cdef limb* keys = <limb*>space.data
    cdef int32_t* order = <int32_t*>(keys + count * size)
    if <size_t>len(values) != count * degree:
        raise ValueError("each word needs one coefficient")
    row.terms.last_power = degree - 1
    for i in range(count):
        layout.encode(keys + i * size, words[i])
    sort_keys(order, count, keys, size)
    make_room(&row.terms, count, size)
    for i in range(count):
        value = append_term(&row.terms, keys + order[i] * size, size)
        for j in range(degree):
            from_python(value + j, values[order[i] * degree + j])
    from_python(&row.terms.denominator, denominator)
    seal(&row.terms, layout)
    return row


def widest(Layout layout, rows):
    """The widest among a layout and those of the rows."""
    cdef Row row
    for row in rows:
        if row.layout.size > layout.size:
            layout = row.layout
    return layout


def sort_rows(Layout layout, list rows):
    """By ascending leading word; no row is zero."""
    layout = widest(layout, rows)
    cdef size_t i, count = len(rows), size = layout.size
    cdef Buffer space = Buffer(count * (size * sizeof(limb) + sizeof(int32_t)))
    cdef limb* keys = <limb*>space.data
    cdef int32_t* order = <int32_t*>(keys + count * size)
    cdef Row row
    for i in range(count):
        row = rows[count - 1 - i]
        layout.recode(keys + i * size, row.layout, row.terms.keys)
    sort_keys(order, count, keys, size)
    return [rows[count - 1 - order[count - 1 - i]] for i in range(count)]


def mark_ungraded(Row row, bytearray ungraded):
    """Flag each letter that occurs more often in one word of the row than in another."""
    cdef Layout layout = row.layout
    cdef Buffer space = Buffer(layout.letters * sizeof(int))
    cdef int* surplus = <int*>space.data
    cdef const limb* words[2]
    cdef size_t i
    cdef int side, position, code
    for i in range(1, row.terms.count - row.terms.tagged):
        words[0] = row.terms.keys + (i - 1) * layout.size
        words[1] = words[0] + layout.size
        for side in range(2):
            for position in range(layout.length(words[side])):
                surplus[layout.letter(words[side], position)] += 2 * side - 1
        for side in range(2):
            for position in range(layout.length(words[side])):
                code = layout.letter(words[side], position)
                if surplus[code]:
                    ungraded[code], surplus[code] = 1, 0
