# The Hermite form of a sweep's lanes, taken word by word while the sweep goes down.
#
# An echelon form afterwards needs the reduced multiple at every word with torsion, and those cost
# more than the pairs. Here a step between lanes is one pass over the frontier. The lanes are not
# reduced yet, so their numbers may swell; the steps then end, and the open lanes are left over.

cdef enum:
    MOST_LIMBS_IN_STEPS = 4


cdef int64_t take_pivot(Sweep sweep, Found found, uint32_t groups) except -1 nogil:
    """If an open lane is not zero at the word in hand, one becomes its pivot. The new `groups`."""
    cdef Int* entries = sweep.entries
    cdef int i, lane, pivot = least_open_lane(sweep, groups)
    cdef int64_t largest
    cdef uint32_t moved
    cdef bint negates
    if pivot == NONE:
        return groups
    if found.element != NONE:
        if sweep.lanes == sweep.width:
            sweep.takes_steps = False
            return groups
        groups = open_lane(sweep, found, groups)
    cdef int last = NONE
    while pivot != last:
        negates, largest, moved = is_negative(entries[pivot]), 0, 0
        if negates:
            negate(entries + pivot)
        for i in range(sweep.find_active(entries, groups)):
            lane = sweep.active[i]
            if lane != pivot:
                divide(sweep.factors + lane, entries + lane, entries[pivot])
                largest = max(largest, magnitude(sweep.factors[lane]))
                moved |= <uint32_t>(sweep.factors[lane] != 0) << lane // LANE_GROUP
        if moved or negates:
            subtract_lane(sweep, pivot, negates, Factors(sweep.factors, largest, moved))
        for i in range(sweep.find_active(sweep.factors, moved)):
            put(sweep.factors + sweep.active[i], 0)
        last, pivot = pivot, least_open_lane(sweep, groups)
    sweep.has_pivot[pivot] = True
    return groups


cdef int least_open_lane(Sweep sweep, uint32_t groups) noexcept nogil:
    """Among those that are not zero at the word in hand."""
    cdef int i, lane, least = NONE
    for i in range(sweep.find_active(sweep.entries, groups)):
        lane = sweep.active[i]
        if not sweep.has_pivot[lane]:
            if least == NONE or compare_magnitudes(sweep.entries[lane], sweep.entries[least]) < 0:
                least = lane
    return least


cdef int64_t open_lane(Sweep sweep, Found found, uint32_t groups) except -1 nogil:
    """One more, which holds the multiple at the word in hand. The new `groups`."""
    cdef const Element* element = sweep.basis.elements + found.element
    cdef int lane = sweep.lanes
    cdef uint32_t group = 1U << lane // LANE_GROUP
    sweep.lanes += 1
    sweep.remainders[lane].denominator = 1
    if not groups & group:
        memset(sweep.entries + (lane & -LANE_GROUP), 0, LANE_GROUP * sizeof(Int))
    assign(sweep.entries + lane, element.gamma)
    sweep.factors[lane] = -1
    sweep.subtract(sweep.factors, element.terms, found.end - element.letters, 1, 1, group)
    sweep.factors[lane] = 0
    return groups | group


cdef int subtract_lane(Sweep sweep, int lane, bint negates, Factors factors) except -1 nogil:
    """From the others in the frontier, after it is negated if it `negates`."""
    cdef Column[BATCH] columns
    cdef Int[BATCH] values
    cdef Column column
    cdef Int* entry
    cdef int j, count = 0
    cdef size_t i
    for i in range(sweep.frontier.column_count):
        column = sweep.frontier.column(i)
        if column.groups >> lane // LANE_GROUP & 1:
            columns[count] = column
            prefetch(sweep.frontier.lanes(column) + lane)
            count += 1
        if count == BATCH or i + 1 == sweep.frontier.column_count:
            for j in range(count):
                entry = sweep.frontier.lanes(columns[j]) + lane
                if negates:
                    negate(entry)
                values[j] = entry[0]
                sweep.takes_steps &= limb_count(entry[0]) <= MOST_LIMBS_IN_STEPS
            sweep.subtract_batch(columns, values, count if factors.groups else 0, factors)
            sweep.poll.spend(8 * BATCH)
            count = 0
    return 0
