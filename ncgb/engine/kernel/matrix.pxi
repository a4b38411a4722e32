# What the sweeps leave: rows over interned words, split into parts that share no column.

cdef enum:
    FEW_WORDS = 128  # up to which parts are put together, as each costs a call


@cython.final
cdef class Matrix:
    cdef Basis basis
    cdef Poll poll
    cdef KeySet words
    cdef list rows
    cdef bytearray is_pivot
    cdef readonly bytearray is_useful  # after the echelon forms: whether a row changed the span
    cdef int32_t* entries  # the column of each term of each row
    cdef size_t* starts  # where each row's are
    cdef size_t entry_room, start_room, words_examined
    # Set by `split`, which sorts words and rows by part:
    cdef int32_t* word_order
    cdef int32_t* row_order
    cdef int32_t* place  # of each word in `word_order`

    def __cinit__(self, Basis basis, check):
        self.basis, self.poll, self.words = basis, Poll(check), KeySet(basis.layout.size)
        self.rows, self.is_pivot = [], bytearray()
        reserve(&self.starts, &self.start_room, 1, sizeof(size_t))
        self.starts[0] = 0

    def __dealloc__(self):
        free(self.entries)
        free(self.starts)
        free(self.word_order)
        free(self.row_order)
        free(self.place)

    def add(self, rows, bint are_pivots):
        """Add rows other than zero. Pivots are multiples of the basis, and so are not new."""
        cdef Row row
        cdef size_t i, start, count = len(self.rows)
        for row in rows:
            row, start = row.in_layout(self.basis.layout), self.starts[count]
            if row.terms.count == 0:
                continue
            reserve(&self.entries, &self.entry_room, start + row.terms.count, sizeof(int32_t))
            reserve(&self.starts, &self.start_room, count + 2, sizeof(size_t))
            for i in range(row.terms.count):
                self.entries[start + i] = self.words.intern(row.terms.keys + i * self.words.size)
            self.poll.spend(4 * row.terms.count)
            count += 1
            self.starts[count] = start + row.terms.count
            self.rows.append(row)
            self.is_pivot.append(are_pivots)

    def torsion_tasks(self):
        """The multiple at each word that is new since the last call and still has a γ."""
        cdef Tasks tasks = Tasks(self.basis.layout, True)
        cdef const limb* key
        cdef Found found
        cdef size_t i
        for i in range(self.words_examined, self.words.count if self.basis.non_monic else 0):
            key = self.words.key(i)
            found = self.basis.divisor(key, 0, self.basis.layout.length(key))
            self.poll.spend(16)
            if found.element != NONE:
                found.end -= self.basis.elements[found.element].letters
                tasks.add(key, Task(found.element, found.end, NONE, 0))
        self.words_examined, tasks.pairs = self.words.count, tasks.count
        return tasks

    def split(self, bint in_turn):
        """The parts, as ranges of words and of rows, the largest part first.

        With `in_turn`, each keeps its rows in the order in which they were added.
        """
        cdef size_t i, j, word, row, first_word = 0, first_row = 0, size = self.words.size + 1
        cdef size_t words = self.words.count, rows = len(self.rows)
        cdef size_t limbs = max(words * size, rows * 3)
        cdef Buffer space = Buffer(limbs * sizeof(limb) + words * sizeof(int32_t))
        cdef limb* keys = <limb*>space.data
        cdef int32_t* parents = <int32_t*>(keys + limbs)
        cdef int32_t part
        self.is_useful = bytearray(rows + 1)
        for i in range(words):
            parents[i] = i
        for i in range(rows):
            part = root(parents, self.entries[self.starts[i]])
            for j in range(self.starts[i] + 1, self.starts[i + 1]):
                parents[root(parents, self.entries[j])] = part
            self.poll.spend(self.starts[i + 1] - self.starts[i])
        for i in range(words):
            keys[i * size] = root(parents, i)
            copy_key(keys + i * size + 1, self.words.key(i), size - 1)
        resize(&self.word_order, words * sizeof(int32_t))
        resize(&self.place, words * sizeof(int32_t))
        resize(&self.row_order, rows * sizeof(int32_t))
        sort_keys(self.word_order, words, keys, size, self.poll)
        for i in range(words):
            self.place[self.word_order[i]] = i
        # Within a part: pivots first, then by ascending leading word, the shorter first.
        for i in range(rows):
            j = self.entries[self.starts[i]]
            keys[3 * i] = <limb>root(parents, j) << 1 | self.is_pivot[i]
            keys[3 * i + 1] = rows - i if in_turn else self.place[j]
            keys[3 * i + 2] = ~<limb>(self.starts[i + 1] - self.starts[i])
        sort_keys(self.row_order, rows, keys, 3, self.poll)
        parts = []
        i = j = 0
        while i < words:
            word, row, part = i, j, root(parents, self.word_order[i])
            while i < words and root(parents, self.word_order[i]) == part:
                i += 1
            while j < rows and keys[3 * <size_t>self.row_order[j]] >> 1 == <limb>part:
                j += 1
            if parts and i - first_word <= FEW_WORDS and j - first_row <= FEW_WORDS:
                parts.pop()
            else:
                first_word, first_row = word, row
            parts.append(((i - first_word) * (j - first_row), (first_word, i, first_row, j)))
        return [ranges for _, ranges in sorted(parts, reverse=True)]


cdef inline int32_t root(int32_t* parents, int32_t i) noexcept nogil:
    while parents[i] != i:
        parents[i] = parents[parents[i]]
        i = parents[i]
    return i
