# The sweep: the reduction step of F4, without storing the matrix.
#
# A block of polynomials, one to a lane, is reduced together from the largest word down. Each word
# is looked up once and its reducer is built once, for all lanes, and only if a lane is not zero
# there. Over Q a lane holds integers over one denominator, which grows when a division needs it.
# In an extension field a column has a plane of lanes for each power of the generator.

cdef enum:
    BATCH = 32
    SAMPLE = 64  # the work on single rows that one sparse block vouches for, in such blocks


cdef struct Factors:
    const Int* values  # one for each lane of each plane
    int64_t largest
    uint32_t groups


cdef inline int whole_groups(int lanes) noexcept nogil:
    return (lanes + LANE_GROUP - 1) & -LANE_GROUP


@cython.final
cdef class Sweep:
    """One thread's working space. After an exception it is not used again."""

    cdef Basis basis
    cdef Layout layout
    cdef Frontier frontier
    cdef Poll poll
    cdef Spare spare
    cdef Buffer space
    cdef int most_lanes, lanes, plane, degree, width
    cdef Terms* remainders
    cdef Int* entries  # of the column in hand, in the groups that it has
    cdef Int* factors  # by which its reducer is subtracted from each lane
    cdef Int* multiples  # the factors times θ, θ², …
    cdef Factors* by_power
    cdef limb* key
    cdef limb* last_key
    cdef limb* suffix
    cdef limb* gap
    cdef limb* product
    cdef Found* prefixes  # the automaton after each prefix of the last word
    cdef int[MOST_LANES] active
    cdef SingleSweep single
    cdef Postponed postponed
    cdef Buffer swaps
    cdef bint gives_pivots, takes_steps  # as in hermite_lanes.pxi
    cdef uint8_t[MOST_LANES] has_pivot
    cdef readonly list left_over  # the remainders that are no pivots, where those are asked for
    cdef int64_t columns, products, apart  # the last estimates the columns of the rows one by one
    cdef list parts  # for each lane, if a record is kept

    def __cinit__(self, Basis basis, int most_lanes, check, bint swaps=False):
        cdef size_t size = basis.layout.size
        self.degree = basis.numbers.degree
        if not 0 < most_lanes <= MOST_LANES // self.degree:
            raise ValueError("too many lanes")
        cdef size_t width = whole_groups(self.degree * self.plane_for(most_lanes))
        self.basis, self.layout, self.poll, self.spare = basis, basis.layout, Poll(check), Spare()
        self.frontier = Frontier(size)
        self.swaps = swap_table(basis) if swaps else None
        if most_lanes <= POSTPONED_ROWS and width <= POSTPONED_LANES and not basis.modulus:
            self.postponed = Postponed(self.poll)
        self.space = Buffer(
            most_lanes * sizeof(Terms)
            + self.degree * sizeof(Factors)
            + (self.degree + 1) * width * sizeof(Int)
            + 5 * size * sizeof(limb)
            + (self.layout.capacity + 1) * sizeof(Found)
        )
        self.most_lanes, self.remainders = most_lanes, <Terms*>self.space.data
        self.by_power = <Factors*>(self.remainders + most_lanes)
        self.entries = <Int*>(self.by_power + self.degree)
        self.factors, self.multiples = self.entries + width, self.entries + 2 * width
        self.key = <limb*>(self.entries + (self.degree + 1) * width)
        self.last_key, self.suffix = self.key + size, self.key + 2 * size
        self.gap, self.product = self.key + 3 * size, self.key + 4 * size
        self.prefixes = <Found*>(self.product + size)
        self.prefixes[0] = basis.start(0)

    def __dealloc__(self):
        cdef int lane
        for lane in range(self.most_lanes):
            free_terms(self.remainders + lane)
        clear_all(self.entries, <Int*>self.key - self.entries)

    cdef int plane_for(self, int lanes):
        """Planes start a group where there is room, so that an unused one costs nothing."""
        return whole_groups(lanes) if whole_groups(lanes) * self.degree <= MOST_LANES else lanes

    def give_pivots(self):
        """Over Z or Z/m and without a record: return Hermite forms. Half the lanes are for that."""
        if self.basis.numbers.is_field or self.basis.numbers.records or self.postponed is not None:
            raise ValueError("this sweep takes no Hermite form")
        self.gives_pivots, self.left_over = True, []

    def watch(self, check):
        self.poll.check = check

    def reduce_tasks(self, Tasks tasks, size_t start, size_t stop):
        """The remainders of a block of tasks; the zero ones only if a record is kept."""
        cdef int lane
        if tasks.order == NULL or not start < stop <= tasks.count:
            raise ValueError("no such block")
        rows = []
        if self.single is not None and self.single.credit > 0 and stop - start <= 2 * self.lanes:
            start = self.single.reduce_tasks(tasks, start, stop, rows)
            if start == stop:
                return rows
        self.begin(stop - start)
        self.columns = self.products = self.apart = 0
        with nogil:
            for lane in range(self.lanes):
                self.layout.recode(self.key, tasks.layout, tasks.key(tasks.order[start + lane]))
                self.load_task(lane, tasks.tasks[tasks.order[start + lane]], tasks.keeps_leads)
                self.remainders[lane].task = tasks.order[start + lane]
            self.run()
        # Lanes pay where rows meet in their words, or many products fall on one word.
        is_sparse = 2 * self.apart < 3 * self.columns
        is_sparse &= self.products < few_products(self.swaps) * self.columns
        is_sparse &= not self.gives_pivots
        if is_sparse and self.single is None and suits_single_rows(self.basis):
            self.single = SingleSweep(self.basis, self.poll, self.swaps)
        if self.single is not None:
            self.single.credit = SAMPLE * self.columns if is_sparse else 0
        return rows + self.finish(self.basis.numbers.records)

    def reduce_rows(self, list rows, bint keeps_leads):
        """The normal form of each row, or of its tail."""
        cdef Row row
        cdef int lane
        self.begin(len(rows))
        held = []
        for lane, row in enumerate(rows):
            row = row.in_layout(self.layout)
            held.append(row)  # Postponed products point into it.
            assign(&self.remainders[lane].denominator, row.terms.denominator)
            if row.terms.count:
                copy_key(self.key, row.terms.keys, self.layout.size)
                self.factors[lane] = -1
                self.load(lane, &row.terms, 0, keeps_leads)
            if self.parts is not None and row.origin is not None:
                self.parts[lane].append((1, (), row.origin, ()))
        with nogil:
            self.run()
        return self.finish(True)

    cdef int begin(self, int lanes) except -1:
        cdef int lane
        if not 0 < lanes <= (self.most_lanes & -LANE_GROUP if self.gives_pivots else self.most_lanes):
            raise ValueError("too many lanes")
        self.lanes, self.plane = lanes, min(self.plane_for(lanes), self.plane_for(self.most_lanes))
        if self.gives_pivots:
            self.plane, self.takes_steps = min(2 * self.plane, self.most_lanes & -LANE_GROUP), True
            memset(self.has_pivot, False, self.plane)
        self.width = whole_groups(self.degree * self.plane)
        for lane in range(lanes):
            self.remainders[lane].last_power = self.degree - 1
        self.parts = [[] for _ in range(lanes)] if self.basis.numbers.records else None
        if self.postponed is not None:
            self.postponed.reset((self.degree - 1) * self.plane + lanes)
        return self.frontier.reset(self.width)

    cdef list finish(self, bint with_zeros):
        cdef bint is_field = self.basis.numbers.is_field
        cdef int lane
        rows = []
        for lane in range(self.lanes):
            if (with_zeros and not self.gives_pivots) or self.remainders[lane].count:
                origin = None if self.parts is None else Step(self.parts[lane])
                row = adopt(self.remainders + lane, self.layout, is_field, origin)
                (self.left_over if self.gives_pivots and not self.has_pivot[lane] else rows).append(row)
            free_terms(self.remainders + lane)
        return rows

    cdef int load_task(self, int lane, Task task, bint keeps_lead) except -1 nogil:
        cdef const Terms* f = self.basis.elements[task.f].terms
        cdef const Terms* g
        cdef Int* denominator = &self.remainders[lane].denominator
        cdef Int* factor = self.factors + lane
        cdef Int* spare = self.spare.at
        if task.g == NONE:
            factor[0] = -1
            assign(denominator, f.denominator)
        else:
            g = self.basis.elements[task.g].terms
            set_gcd(spare + 4, f.values[0], g.values[0])
            assign(factor, g.values[0])
            divide_exactly(factor, spare[4], spare)
            assign(denominator, f.denominator)
            if self.basis.numbers.is_rational:
                multiply(denominator, factor[0])
            negate(factor)
        self.note(lane, task.f, task.f_at)
        self.load(lane, f, task.f_at, keeps_lead)
        if task.g != NONE:
            assign(factor, f.values[0])
            divide_exactly(factor, spare[4], spare)
            self.note(lane, task.g, task.g_at)
            self.load(lane, g, task.g_at, False)
        return 0

    cdef int load(self, int lane, const Terms* terms, int at, bint keeps_lead) except -1 nogil:
        """Subtract the multiple at the word in hand from one lane, by that lane's factor."""
        if keeps_lead:
            assign(append_term(self.remainders + lane, self.key, self.layout.size), terms.values[0])
        cdef uint32_t group = 1U << (lane // LANE_GROUP)
        self.subtract(self.factors, terms, at, keeps_lead, magnitude(self.factors[lane]), group)
        put(self.factors + lane, 0)
        return 0

    cdef inline int note(self, int lane, int element, int position) except -1 nogil:
        if self.basis.numbers.records and self.factors[lane]:
            return self.record(lane, element, position)
        return 0

    cdef int record(self, int index, int element, int position) except -1 with gil:
        cdef Row row = self.basis.rows[element]
        cdef int letters = self.basis.elements[element].letters, lane = index % self.plane
        if row.origin is None:
            return 0
        word = self.layout.decode(self.key)
        if self.layout.is_reversed:
            position = len(word) - position - letters
        c = self.basis.numbers.recorded(
            -to_python(self.factors[index]) * to_python(row.terms.denominator),
            to_python(self.remainders[lane].denominator),
            index // self.plane,
        )
        self.parts[lane].append((c, word[:position], row.origin, word[position + letters :]))
        return 0

    cdef int run(self) except -1 nogil:
        cdef int64_t largest, modulus
        cdef Column column
        cdef uint32_t groups
        cdef int lane
        while self.frontier.count:
            self.poll.spend(16)
            column = self.frontier.pop(self.key)
            if column.last_product:
                column.bound, column.groups = BIG, ~0U >> (32 - self.width // LANE_GROUP)
                self.postponed.settle(&column.last_product, self.frontier.lanes(column))
            modulus, groups = self.basis.word_modulus if column.bound < BIG else 0, column.groups
            largest = lanes_move(
                self.frontier.lanes(column), self.entries, &groups, modulus, column.bound >> 50 != 0
            )
            column.bound = column.groups = 0
            if self.basis.modulus and not modulus:
                largest = self.take_large_residues(self.entries, groups)
            if largest:
                self.columns += 1
                if self.columns % 16 == 1:
                    self.apart += 16 * self.find_active(self.entries, groups)
                self.reduce_column(largest, groups)
        for lane in range(self.lanes):
            if self.remainders[lane].denominator != 1:
                cancel(self.remainders + lane, self.spare.at)
            if self.remainders[lane].count:
                seal(self.remainders + lane, self.layout)
        return 0

    cdef int64_t take_large_residues(self, Int* values, uint32_t groups) except -1 nogil:
        cdef int i
        for i in range(self.find_active(values, groups)):
            divide(self.spare.at, values + self.active[i], self.basis.modulus)
        return lanes_tighten(values, groups, 0)

    cdef inline int reduce_column(self, int64_t largest, uint32_t groups) except -1 nogil:
        cdef Found found = find_divisor(self.basis, self.key, self.last_key, self.prefixes)
        cdef const Element* element
        cdef Int* entries = self.entries
        cdef int i, position, count
        if found.element != NONE:
            element = self.basis.elements + found.element
            position = found.end - element.letters
            if element.terms.values[0] == 1 and largest < BIG and not self.basis.numbers.records:
                return self.subtract(entries, element.terms, position, 1, largest, groups)
            largest, count = 0, self.find_active(entries, groups)
            for i in range(count):
                self.divide_entry(self.active[i], element.terms.values[0])
            for i in range(count):
                self.note(self.active[i], found.element, position)
                largest = max(largest, magnitude(self.factors[self.active[i]]))
            if largest:
                self.subtract(self.factors, element.terms, position, 1, largest, groups)
                for i in range(self.find_active(self.factors, groups)):
                    put(self.factors + self.active[i], 0)
        if self.takes_steps:
            groups = take_pivot(self, found, groups)
        for i in range(self.find_active(entries, groups)):
            self.place_in_remainder(self.active[i])[0] = entries[self.active[i]]
            entries[self.active[i]] = 0
        return 0

    cdef inline Int* place_in_remainder(self, int index) except NULL nogil:
        cdef int size = self.layout.size
        if self.degree == 1:
            return append_term(self.remainders + index, self.key, size)
        cdef Terms* terms = self.remainders + index % self.plane
        if not terms.count or compare_keys(terms.keys + (terms.count - 1) * size, self.key, size):
            append_term(terms, self.key, size)
        return terms.values + value_count(terms) - self.degree + index // self.plane

    cdef inline int find_active(self, const Int* values, uint32_t groups) noexcept nogil:
        """Count the lanes of these groups that are not zero, and list them in `active`."""
        cdef int lane, first, count = 0
        while groups:
            first = LANE_GROUP * trailing_zeros(groups)
            groups &= groups - 1
            for lane in range(first, first + LANE_GROUP):
                self.active[count] = lane
                count += values[lane] != 0
        return count

    cdef inline int divide_entry(self, int lane, Int lead) except -1 nogil:
        cdef Int* entry = self.entries + lane
        cdef Int* factor = self.factors + lane
        cdef Int* spare = self.spare.at
        cdef Int more
        self.poll.spend(limb_count(entry[0]) * <int64_t>limb_count(lead))
        divide(factor, entry, lead)
        if entry[0] and self.basis.numbers.is_rational:
            # entry/lead = r/s in lowest terms; the lane times s has a whole quotient.
            set_gcd(spare + 1, entry[0], lead)
            assign(spare + 2, lead)
            divide_exactly(spare + 2, spare[1], spare)
            divide_exactly(entry, spare[1], spare)
            if self.basis.balance > 0 and spare[2] < 1 << 16:
                # A pass over long numbers costs the same for a whole word, and saves later passes.
                more = spare[2]
                while not spare[2] >> 30:
                    spare[2] *= more
                    multiply(entry, more)
            multiply(factor, spare[2])
            add_product(factor, entry[0], 1)
            put(entry, 0)
            self.scale_lane(lane, spare[2])
        return 0

    cdef int scale_lane(self, int done, Int scale) except -1 nogil:
        """All of a lane but its entry and its factor at the index `done`."""
        cdef int index = done % self.plane
        cdef Terms* remainder = self.remainders + index
        cdef Column column
        cdef Int* entry
        cdef size_t i
        multiply(&remainder.denominator, scale)
        for i in range(value_count(remainder)):
            multiply(remainder.values + i, scale)
        while index < self.degree * self.plane:
            if self.postponed is not None:
                self.postponed.scale(index, scale)
            if index != done:
                multiply(self.entries + index, scale)
                multiply(self.factors + index, scale)
            self.poll.spend(self.frontier.column_count)
            for i in range(self.frontier.column_count):
                column = self.frontier.column(i)
                entry = self.frontier.lanes(column) + index
                if i + 8 < self.frontier.column_count:
                    prefetch_limbs(entry[8 * self.frontier.stride])
                if entry[0]:
                    multiply(entry, scale)
                    column.bound = max(column.bound, min(magnitude(entry[0]), BIG))
                    self.poll.spend(limb_count(entry[0]) * <int64_t>limb_count(scale))
            index += self.plane
        return 0

    cdef int too_long(self, int letters) except -1 with gil:
        raise TooLong(letters)

    cdef int subtract(
        self, const Int* factors, const Terms* terms, int position, size_t first,
        int64_t largest, uint32_t groups,
    ) except -1 nogil:
        """Subtract factors times the multiple of `terms` at the word in hand, from term `first` on.

        The word in hand is u·lead·v. Keys add, so without the lead it is a `gap` u·□·v, and the
        key of u·term·v is the gap plus the term, placed after u.
        `largest` and `groups` are those of the factors.
        """
        cdef int size = self.layout.size, shift = position * self.layout.bits
        cdef int length = self.layout.length(terms.keys), i
        cdef int letters = self.layout.length(self.key) - length + terms.longest
        cdef Column[BATCH] columns
        cdef const limb* term = terms.keys
        cdef limb* key = self.product
        cdef limb* gap = self.gap
        cdef limb sums = self.layout.sum_mask[0]
        cdef size_t t, stop, first_lane = LANE_GROUP * trailing_zeros(groups)
        cdef int after = self.layout.length(self.key) - position - length
        cdef size_t count = count_before(terms, after)
        cdef Int[BATCH] signed_values
        cdef const Int* values
        if letters > self.layout.capacity:
            self.too_long(letters)
        cdef bint postpones = self.postponed is not None and is_worth_postponing(
            largest, terms.largest, terms.count
        )
        cdef bint swaps = self.swaps is not None and not postpones and terms.largest < BIG
        cdef const uint16_t* table = <uint16_t*>self.swaps.data if swaps else NULL
        self.products += count - first
        self.by_power[0] = Factors(factors, largest, groups)
        for i in range(terms.top_power):
            self.multiply_by_generator(i)
        for i in range(terms.top_power + 1):
            postpones = postpones and self.postponed.take_factors(
                self.by_power[i].values, self.by_power[i].groups, value_count(terms)
            )
        for i in range(size):
            gap[i] = self.key[i] - self.layout.placed(term, i, position)
        while first < count:
            stop = min(count, first + BATCH)
            self.poll.spend((stop - first) * (size + 2 + 2 * terms.top_power))
            self.frontier.expect(BATCH)
            for t in range(first * self.degree, stop * self.degree if terms.largest >= BIG and not postpones else 0):
                prefetch_limbs(terms.values[t])
            for t in range(first, stop):
                term = terms.keys + t * size
                if self.layout.length(term) != length:
                    i = self.layout.length(term) - length
                    self.layout.resize_gap(gap, self.suffix, position + length, i)
                    length += i
                if size == 1:
                    key[0] = gap[0] + placed_in_one_limb(term[0], sums, shift)
                else:
                    for i in range(size):
                        key[i] = gap[i] + self.layout.placed(term, i, position)
                if swaps:
                    signed_values[t - first] = terms.values[t]
                    if t:  # A pair's two leading terms must meet.
                        swap_in_key(key, signed_values + t - first, self.layout, table, position, after)
                        if signed_values[t - first] == 0:
                            continue
                columns[t - first] = self.frontier.find(key)
                prefetch(self.frontier.lanes(columns[t - first]) + first_lane)
            for t in range(first, stop if postpones else first):
                for i in range(terms.top_power + 1):
                    if terms.values[t * self.degree + i]:
                        self.postponed.add(
                            &columns[t - first].last_product,
                            terms.values[t * self.degree + i],
                            terms.top_power + 1 - i,
                        )
            values = &signed_values[0] if swaps else terms.values + first * self.degree
            for i in range(0 if postpones else terms.top_power + 1):
                self.subtract_batch(columns, values + i, stop - first, self.by_power[i])
            first = stop
        clear_all(self.multiples, terms.top_power * self.width)
        return 0

    cdef inline int subtract_batch(
        self, Column* columns, const Int* values, int count, Factors factors
    ) except -1 nogil:
        """A column's entries stay in machine words for as long as their bound allows."""
        cdef int64_t* plain[BATCH]
        cdef int64_t[BATCH] negated
        cdef int64_t growth, value
        cdef Column head
        cdef int64_t* lanes
        cdef int i, plain_count = 0
        for i in range(count):
            value = values[i * self.degree]
            if value == 0:
                continue
            if mul_overflows(factors.largest, magnitude(value), &growth):
                growth = BIG
            head, lanes = columns[i], self.frontier.lanes(columns[i])
            head.groups |= factors.groups
            if growth >= BIG - head.bound and plain_count and self.swaps is not None:
                # Two terms may have come to one word.
                lanes_add_products(plain, negated, plain_count, factors.values, factors.groups)
                plain_count = 0
            if growth >= BIG - head.bound and growth < BIG and head.bound < BIG:
                head.bound = lanes_tighten(lanes, head.groups, self.basis.word_modulus)
            if growth < BIG - head.bound:
                head.bound += growth
                plain[plain_count], negated[plain_count] = lanes, -value
                plain_count += 1
            else:
                head.bound = BIG
                self.subtract_slowly(lanes, factors.values, factors.groups, value)
        lanes_add_products(plain, negated, plain_count, factors.values, factors.groups)
        return 0

    cdef int multiply_by_generator(self, int power) except -1 nogil:
        """From the factors times this power of θ, make those times the next."""
        cdef const Int* source = self.by_power[power].values
        cdef Int* product = self.multiples + power * self.width
        cdef const Int* reduction = self.basis.numbers.reduction
        cdef int i, j, index, top = (self.degree - 1) * self.plane
        cdef uint32_t groups = ~0U >> (32 - self.width // LANE_GROUP)
        for i in range(self.find_active(source, self.by_power[power].groups)):
            index = self.active[i]
            if index < top:
                add_product(product + index + self.plane, source[index], 1)
                continue
            for j in range(self.degree):
                add_product(product + index - top + j * self.plane, source[index], reduction[j])
        cdef int64_t largest = lanes_move(product, product, &groups, self.basis.word_modulus, True)
        if self.basis.modulus and not self.basis.word_modulus:
            largest = self.take_large_residues(product, groups)
        self.by_power[power + 1] = Factors(product, largest, groups)
        return self.poll.spend(2 * self.width)

    cdef int subtract_slowly(
        self, Int* column, const Int* factors, uint32_t groups, Int value
    ) except -1 nogil:
        cdef int64_t work = 0
        cdef int i, count = self.find_active(factors, groups)
        for i in range(count):
            prefetch_limbs(column[self.active[i]])
        for i in range(count):
            subtract_product(column + self.active[i], factors[self.active[i]], value)
            work += limb_count(factors[self.active[i]])
        return self.poll.spend(work * (limb_count(value) + 2))
