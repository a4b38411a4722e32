# The Hermite form of one part of a matrix, or its reduced echelon form, as in hermite.py.
# Over Q the rows are primitive integer vectors.
#
# In an extension field a word has a column for each power of the generator θ, the highest first.
# The form is taken over the prime field, and each pivot comes with its multiples by these powers.

cdef extern from "<sched.h>":
    int sched_yield() nogil

cdef struct Vector:
    size_t count
    int32_t* columns
    Int* values
    int64_t largest
    bint is_new
    bint is_recent  # since the tails were last reduced
    int is_whole  # for other threads to use


cdef void free_vector(Vector* vector) noexcept nogil:
    clear_all(vector.values, vector.count)
    free(vector.columns)
    free(vector.values)
    vector.count, vector.columns, vector.values = 0, NULL, NULL


cdef enum:
    BLOCK_BITS = 5
    BLOCK = 1 << BLOCK_BITS
    FEWEST_SHARED = 2  # rows, between two looks at the tails
    MOST_SHARED_ROWS = 32
    WORK_TO_SHARE = 1000000


@cython.final
cdef class Echelon:
    """Columns from `width` on are only carried along: with a record, one for each given row.

    Over a field, threads can help. Each has an `Echelon` of its own on the pivots of the `owner`.
    """

    cdef Matrix matrix
    cdef Echelon owner
    cdef Numbers numbers
    cdef Poll poll
    cdef Spare spare
    cdef Buffer space
    cdef bint owns_pivots, is_early
    cdef uint8_t* is_useful
    cdef int degree, width, blocks, first_word, first_row, row_count
    cdef Vector* pivots  # by leading column
    cdef Vector held, other
    cdef int turn  # the given row that may be inserted
    cdef Int* row  # the row in hand, dense
    cdef uint8_t* touched  # its blocks that may be other than zero
    cdef int32_t* changed
    cdef const Terms** given
    cdef int64_t word_prime, work, all_work

    def __cinit__(self, Matrix matrix, tuple part, check, Echelon owner=None):
        cdef int i, last_word, last_row
        self.matrix, self.numbers = matrix, matrix.basis.numbers
        self.poll, self.spare = Poll(check), Spare()
        self.first_word, last_word, self.first_row, last_row = part
        self.row_count = last_row - self.first_row
        self.degree = self.numbers.degree
        cdef size_t width = <size_t>(last_word - self.first_word) * self.degree
        cdef size_t carried = <size_t>self.row_count * self.degree * self.numbers.records
        cdef size_t blocks = (width + carried) // BLOCK + 1
        if width + carried >= 1 << 30:
            out_of_memory()
        self.owner, self.is_useful = owner, matrix.is_useful
        cdef size_t own = width if owner is None else 0
        self.space = Buffer(
            own * (sizeof(Vector) + sizeof(int32_t))
            + self.row_count * sizeof(Terms*)
            + blocks * (BLOCK * sizeof(Int) + 1)
        )
        self.width, self.blocks, self.owns_pivots = width, blocks, owner is None
        self.pivots = <Vector*>self.space.data if owner is None else owner.pivots
        self.row = <Int*>(<Vector*>self.space.data + own)
        self.given = <const Terms**>(self.row + blocks * BLOCK)
        self.changed = <int32_t*>(self.given + self.row_count)
        self.touched = <uint8_t*>(self.changed + own)
        self.word_prime = matrix.basis.word_modulus if self.numbers.is_field else 0
        for i in range(self.row_count):
            self.given[i] = &self.given_row(i).terms

    def __dealloc__(self):
        cdef int i
        for i in range(self.width if self.owns_pivots else 0):
            free_vector(self.pivots + i)
        free_vector(&self.held)
        free_vector(&self.other)
        clear_all(self.row, <size_t>self.blocks * BLOCK)

    cdef inline int given_index(self, int i) noexcept nogil:
        return self.matrix.row_order[self.first_row + i]

    cdef Row given_row(self, int i):
        return self.matrix.rows[self.given_index(i)]

    def solve(self, share=None):
        """The rows whose pivot is new or smaller; and, with a record, the steps worth zero.

        `share(method, jobs)` has helpers call a method of theirs on each job.
        """
        cdef const uint8_t* is_pivot = self.matrix.is_pivot
        cdef int given, first, i = 0, batch = FEWEST_SHARED
        cdef int64_t work, due = 0
        cdef bint is_stale = False, shares = False
        cdef bint may_share = share is not None and self.numbers.is_field and not self.numbers.records
        zeros = []
        with nogil:
            while i < self.row_count:
                if i % MOST_SHARED_ROWS == 0 and not shares:
                    shares = may_share and self.all_work > WORK_TO_SHARE
                    self.all_work = 0
                first = self.turn = i
                i = min(i + batch, self.row_count) if shares else i + 1
                if shares:
                    with gil:
                        work = sum(share(Echelon.insert_in_turn, range(first, i)))
                    self.work += work
                    # Long numbers swell while the pivots are not reduced by each other.
                    work = batch * max(due, <int64_t>WORK_TO_SHARE) // (work + 1)
                    work = min(work, 2 * batch) if self.numbers.is_rational else 2 * batch
                    batch = max(<int>FEWEST_SHARED, min(<int>work, <int>MOST_SHARED_ROWS))
                elif is_pivot[self.given_index(first)]:
                    self.gather(self.pivots + self.load(first))
                    continue
                else:
                    self.is_useful[self.given_index(first)] = self.insert(self.load(first))
                    if self.held.count:
                        with gil:
                            zeros.append(self.origin(&self.held, 1))
                for given in range(first, i):
                    is_stale |= self.is_useful[self.given_index(given)]
                # Reduced pivots make all later rows cheaper; spend up to half the time on that.
                if is_stale and self.work > due:
                    self.work = 0
                    if shares:
                        with gil:
                            self.reduce_tails_together(share)
                    else:
                        self.reduce_tails(False)
                    due, self.work, is_stale = self.work + self.width, 0, False
            if not shares:
                self.reduce_tails(True)
        if shares:
            self.reduce_tails_together(share)
        new = [self.to_row(self.pivots + i) for i in range(self.width) if self.pivots[i].is_new]
        return new, zeros

    cdef int reduce_tails(self, bint only_new) except -1 nogil:
        cdef int word, column
        for word in range(self.width // self.degree, 0, -1):
            column = word * self.degree - 1
            self.pivots[column].is_recent = False
            if self.pivots[column].is_new or not only_new:
                self.reduce_tail(column)
        return 0

    cdef int reduce_tails_together(self, share) except -1:
        """Once the recent pivots are reduced, each older one needs none but those."""
        cdef int column
        older = []
        for column in range(self.width - 1, -1, -1):
            if self.pivots[column].is_recent:
                self.pivots[column].is_recent = False
                with nogil:
                    self.reduce_tail(column)
            elif self.pivots[column].is_new:
                older.append(column)
        self.work += sum(share(Echelon.reduce_older, older))
        return 0

    def reduce_older(self, int column):
        self.work = 0
        with nogil:
            self.reduce_tail(column)
        return self.work

    def insert_in_turn(self, int i):
        """While earlier rows are being inserted, reduce this one by the pivots that are there."""
        self.work = 0
        with nogil:
            self.is_early = True
            self.reduce(self.load(i), True)
            while published(&self.owner.turn) < i:
                sched_yield()
                self.poll.spend(500)
            self.is_early = False
            self.is_useful[self.given_index(i)] = self.insert(0)
            publish(&self.owner.turn, i + 1)
        return self.work

    cdef int load(self, int i) except -1 nogil:
        """Take a given row in hand, and return its leading column."""
        cdef const Terms* terms = self.given[i]
        cdef const int32_t* words = self.matrix.entries + self.matrix.starts[self.given_index(i)]
        cdef int power, last = self.degree - 1, column = self.width + i * self.degree + last
        cdef size_t t
        if self.numbers.records:
            assign(self.row + column, terms.denominator)
            self.touched[column >> BLOCK_BITS] = True
        for t in range(terms.count):
            column = (self.matrix.place[words[t]] - self.first_word) * self.degree + last
            for power in range(terms.top_power + 1):
                assign(self.row + column - power, terms.values[t * self.degree + power])
                self.touched[(column - power) >> BLOCK_BITS] = True
        self.poll.spend(value_count(terms) + self.blocks // 8)
        self.all_work += 8 * value_count(terms) + self.blocks
        return (self.matrix.place[words[0]] - self.first_word) * self.degree

    cdef inline int next_entry(self, int column) noexcept nogil:
        """The first column from this one on that is not zero, or one past all."""
        cdef int end = self.blocks << BLOCK_BITS
        while column < end:
            if not self.touched[column >> BLOCK_BITS]:
                column = (column | (BLOCK - 1)) + 1
            elif self.row[column]:
                break
            else:
                column += 1
        return column

    cdef inline int take_residue(self, int column) except -1 nogil:
        if self.numbers.is_field and self.numbers.characteristic:
            divide(self.spare.at + 7, self.row + column, self.numbers.characteristic)
        return 0

    cdef int gather(self, Vector* vector) except -1 nogil:
        """Move the row in hand into a vector."""
        cdef int end = self.blocks << BLOCK_BITS, first = self.next_entry(0), column = first
        cdef size_t count = 0
        free_vector(vector)
        while column < end:
            self.take_residue(column)
            count += self.row[column] != 0
            column = self.next_entry(column + 1)
        if count:
            resize(&vector.columns, count * sizeof(int32_t))
            resize(&vector.values, count * sizeof(Int))
        while vector.count < count:
            first = self.next_entry(first)
            vector.columns[vector.count] = first
            vector.values[vector.count] = take(self.row + first)
            vector.count += 1
        memset(self.touched, 0, self.blocks)
        vector.largest = largest_of(vector.values, count)
        return 0

    cdef int add(self, Int factor, const Vector* vector, size_t first) except -1 nogil:
        """Add a multiple of a vector, from its entry `first` on, to the row in hand."""
        cdef const int32_t* columns = vector.columns
        cdef const Int* values = vector.values
        cdef Int* row = self.row
        cdef uint8_t* touched = self.touched
        cdef int64_t growth, work = vector.count
        cdef size_t i, column
        if mul_overflows(magnitude(factor), vector.largest, &growth) or growth >= BIG // 2:
            for i in range(first, vector.count):
                if i + 8 < vector.count:
                    prefetch_limbs(values[i + 8])
                    prefetch_limbs(row[columns[i + 8]])
                touched[columns[i] >> BLOCK_BITS] = True
                add_product(row + columns[i], factor, values[i])
                work += limb_count(factor) * <int64_t>limb_count(values[i])
        else:
            for i in range(first, vector.count):
                column = columns[i]
                touched[column >> BLOCK_BITS] = True
                if <uint64_t>row[column] + BIG // 2 < <uint64_t>BIG:
                    row[column] += factor * values[i]
                elif self.word_prime:
                    row[column] = row[column] % self.word_prime + factor * values[i]
                else:
                    add_product(row + column, factor, values[i])
        self.work += work
        self.all_work += work
        return self.poll.spend(work)

    cdef int scale(self, Int factor) except -1 nogil:
        cdef int column = self.next_entry(0)
        cdef int64_t work = 0
        while column < self.blocks << BLOCK_BITS:
            self.take_residue(column)
            multiply(self.row + column, factor)
            work += limb_count(factor) * <int64_t>limb_count(self.row[column])
            column = self.next_entry(column + 1)
        self.work += work
        return self.poll.spend(work)

    cdef int reduce(self, int column, bint fully) except -1 nogil:
        """Reduce from this column on; unless `fully`, up to the first entry that stays."""
        cdef Int* spare = self.spare.at
        cdef const Vector* pivot
        column = self.next_entry(column)
        while column < self.width:
            self.take_residue(column)
            pivot = self.pivots + column
            if (published(&pivot.is_whole) if self.is_early else pivot.count) and self.row[column]:
                if self.numbers.is_rational and not divides(
                    pivot.values[0], self.row[column], spare
                ):
                    set_gcd(spare, self.row[column], pivot.values[0])
                    assign(spare + 1, pivot.values[0])
                    divide_exactly(spare + 1, spare[0], spare + 2)
                    self.scale(spare[1])
                divide(spare, self.row + column, pivot.values[0])
                if spare[0]:
                    negate(spare)
                    self.add(spare[0], pivot, 1)
            if self.row[column] and not fully:
                break
            column = self.next_entry(column + 1)
        return column

    cdef int insert(self, int column) except -1 nogil:
        """Whether the row in hand changes the lattice. What is left of it goes to `held`."""
        cdef Int* spare = self.spare.at
        cdef Vector* pivot
        cdef int i, changed = 0
        column = self.reduce(column, False)
        while column < self.width:
            pivot = self.pivots + column
            if pivot.count == 0:
                self.start_word(column)
                break
            # With d = s*a + t*γ: the pivot becomes s*row + t*pivot, the row (γ*row - a*pivot)/d.
            self.changed[changed] = column
            changed += 1
            self.gather(&self.held)
            set_bezout(spare, spare + 1, spare + 2, self.held.values[0], pivot.values[0])
            self.add(spare[1], &self.held, 0)
            self.add(spare[2], pivot, 0)
            self.gather(&self.other)
            assign(spare + 1, pivot.values[0])
            assign(spare + 2, self.held.values[0])
            divide_exactly(spare + 1, spare[0], spare + 3)
            divide_exactly(spare + 2, spare[0], spare + 3)
            negate(spare + 2)
            self.add(spare[1], &self.held, 0)
            self.add(spare[2], pivot, 0)
            self.other.is_new = True
            self.other, pivot[0] = pivot[0], self.other
            column = self.reduce(column + 1, False)
        self.gather(&self.held)
        for i in range(changed - 1, -1, -1):
            self.reduce_tail(self.changed[i])
        return changed > 0 or column < self.width

    cdef int start_word(self, int column) except -1 nogil:
        """The row in hand gives the first pivot at its word; its multiples by θ give the others."""
        cdef int _, first = column - column % self.degree
        self.make_pivot(column)
        for _ in range(self.degree - 1):
            self.add_times_generator(self.pivots + column)
            column = self.reduce(first, False)
            self.make_pivot(column)
        self.pivots[first + self.degree - 1].is_new = True
        self.pivots[first + self.degree - 1].is_recent = True
        self.renew_multiples(first + self.degree - 1)
        for column in range(first, first + self.degree):
            publish(&self.pivots[column].is_whole, True)
        return 0

    cdef int renew_multiples(self, int column) except -1 nogil:
        """From the pivot that leads with a word's power 0."""
        while column % self.degree:
            self.add_times_generator(self.pivots + column)
            column -= 1
            self.gather(self.pivots + column)
        return 0

    cdef int add_times_generator(self, const Vector* vector) except -1 nogil:
        cdef int power, column, last
        cdef size_t i
        for i in range(vector.count):
            column = vector.columns[i]
            if column % self.degree:
                add_product(self.row + column - 1, vector.values[i], 1)
                self.touched[(column - 1) >> BLOCK_BITS] = True
                continue
            last = column + self.degree - 1
            for power in range(self.degree):
                add_product(self.row + last - power, vector.values[i], self.numbers.reduction[power])
                self.touched[(last - power) >> BLOCK_BITS] = True
        self.work += 2 * vector.count
        return self.poll.spend(2 * vector.count)

    cdef int make_pivot(self, int column) except -1 nogil:
        """The row in hand, whose lead is at this column, reduced and with its unit taken out."""
        cdef Int* spare = self.spare.at
        cdef Vector* pivot = self.pivots + column
        if is_negative(self.row[column]):
            self.scale(-1)
        self.reduce(column + 1, True)
        if self.numbers.is_field and self.numbers.characteristic and self.row[column] != 1:
            set_bezout(spare, spare + 1, spare + 2, self.row[column], self.numbers.characteristic)
            self.scale(spare[1])
        self.gather(pivot)
        if self.numbers.is_rational:
            put(spare, 0)
            divide_by_content(spare, pivot.values, pivot.count, spare + 1)
            pivot.largest = largest_of(pivot.values, pivot.count)
        return 0

    cdef int reduce_tail(self, int column) except -1 nogil:
        cdef Vector* pivot = self.pivots + column
        cdef const Vector* below
        cdef size_t i
        self.work += pivot.count
        self.poll.spend(pivot.count + 1)
        for i in range(1, pivot.count):
            if pivot.columns[i] >= self.width:
                break
            below = self.pivots + pivot.columns[i]
            if below.count:
                if self.numbers.is_field or not is_residue(pivot.values[i], below.values[0]):
                    self.add(1, pivot, 0)
                    self.make_pivot(column)
                    return self.renew_multiples(column)
        return 0

    cdef object origin(self, const Vector* vector, denominator):
        cdef size_t i
        parts = []
        for i in range(vector.count):
            if vector.columns[i] >= self.width:
                step = self.given_row((vector.columns[i] - self.width) // self.degree).origin
                if step is not None:
                    power = self.degree - 1 - vector.columns[i] % self.degree
                    c = self.numbers.recorded(to_python(vector.values[i]), denominator, power)
                    parts.append((c, (), step, ()))
        return Step(parts)

    cdef Row to_row(self, Vector* vector):
        cdef Layout layout = self.matrix.basis.layout
        cdef Row row = empty_row(layout, self.numbers.is_field, None)
        cdef const int32_t* words = self.matrix.word_order + self.first_word
        cdef Int* value = NULL
        cdef int word = -1, last = self.degree - 1
        cdef size_t i
        row.terms.last_power = last
        assign(&row.terms.denominator, vector.values[0] if self.numbers.is_rational else 1)
        if self.numbers.records:
            row.origin = self.origin(vector, to_python(row.terms.denominator))
        make_room(&row.terms, (vector.count + last) // self.degree, layout.size)
        for i in range(vector.count):
            if vector.columns[i] < self.width:
                if vector.columns[i] // self.degree != word:
                    word = vector.columns[i] // self.degree
                    value = append_term(&row.terms, self.matrix.words.key(words[word]), layout.size)
                value[last - vector.columns[i] % self.degree] = take(vector.values + i)
        if self.numbers.records:
            cancel(&row.terms, self.spare.at)
        seal(&row.terms, layout)
        return row
