# Words as integers. A word's key is a string of bits in one or more limbs, the first the highest:
#
#     weights of the order | letters, left-aligned | unused | number of letters
#
# Keys compare as their words do, and a product is a few shifts and additions. The kernel knows
# only orders that compare from the left, by code: for the others it holds every word reversed.


class TooLong(Exception):
    """A word does not fit the layout; the argument is its number of letters."""


cdef inline int compare_keys(const limb* a, const limb* b, int size) noexcept nogil:
    cdef int i
    for i in range(size):
        if a[i] != b[i]:
            return 1 if a[i] > b[i] else -1
    return 0


cdef inline void copy_key(limb* to, const limb* key, int size) noexcept nogil:
    if size == 1:
        to[0] = key[0]
    else:
        memcpy(to, key, size * sizeof(limb))


cdef inline limb placed_in_one_limb(limb key, limb sum_mask, int shift) noexcept nogil:
    """`Layout.placed` for the commonest size: weights and length add, and the letters move."""
    return (key & sum_mask) + ((key & ~sum_mask) >> shift)


cdef inline uint64_t hash_key(const limb* key, int size) noexcept nogil:
    """Mixed in its high bits. One limb maps one to one, so equal hashes mean equal keys."""
    cdef uint64_t h = 0
    cdef int i
    for i in range(size):
        h ^= key[i]
        h = (h ^ (h >> 32)) * <uint64_t>0x9E3779B97F4A7C15ULL
    return h


cdef int sort_keys(
    int32_t* order, size_t count, const limb* keys, int size, Poll poll=None
) except -1:
    """Fill `order` with the indices of the keys, the largest first; equal ones keep their turn."""
    cdef Buffer space = Buffer(count * sizeof(int32_t))
    cdef int32_t* source = order
    cdef int32_t* target = <int32_t*>space.data
    cdef size_t run = 1, i, j, k, middle, end
    for i in range(count):
        order[i] = i
    while run < count:
        k = 0
        while k < count:
            i, middle, end = k, min(k + run, count), min(k + 2 * run, count)
            j = middle
            while k < end:
                if j == end or (
                    i < middle
                    and compare_keys(
                        keys + <size_t>source[i] * size, keys + <size_t>source[j] * size, size
                    ) >= 0
                ):
                    target[k] = source[i]
                    i += 1
                else:
                    target[k] = source[j]
                    j += 1
                k += 1
        source, target, run = target, source, 2 * run
        if poll is not None:
            poll.spend(count)
    if source != order:
        memcpy(order, source, count * sizeof(int32_t))
    return 0


@cython.final
cdef class KeySet:
    """Interns keys of one size: each gets the next number."""

    cdef int size, shift
    cdef size_t count, room
    cdef limb* keys
    cdef int32_t* table  # a key's number plus one

    def __cinit__(self, int size):
        self.size, self.shift = size, 64 - 4
        self.table = <int32_t*>zeroed(16, sizeof(int32_t))

    def __dealloc__(self):
        free(self.keys)
        free(self.table)

    cdef inline int32_t* find(self, const limb* key) noexcept nogil:
        cdef size_t i = hash_key(key, self.size) >> self.shift
        while self.table[i] and compare_keys(self.key(self.table[i] - 1), key, self.size):
            i = (i + 1) & (~<size_t>0 >> self.shift)
        return self.table + i

    cdef void clear(self) noexcept nogil:
        if self.count:
            memset(self.table, 0, sizeof(int32_t) << (64 - self.shift))
            self.count = 0

    cdef inline limb* key(self, size_t number) noexcept nogil:
        return self.keys + number * self.size

    cdef int32_t intern(self, const limb* key) except -1 nogil:
        cdef int32_t* entry = self.find(key)
        cdef size_t i
        if entry[0]:
            return entry[0] - 1
        if self.count >= 1 << 30:
            out_of_memory()
        reserve(&self.keys, &self.room, self.count + 1, self.size * sizeof(limb))
        copy_key(self.key(self.count), key, self.size)
        self.count += 1
        entry[0] = self.count
        if 2 * self.count > ~<size_t>0 >> self.shift:
            entry = <int32_t*>zeroed(<size_t>2 << (64 - self.shift), sizeof(int32_t))
            free(self.table)
            self.table, self.shift = entry, self.shift - 1
            for i in range(self.count):
                self.find(self.key(i))[0] = i + 1
        return self.count - 1


@cython.final
cdef class Layout:
    """Where the parts of a key lie, for keys of `size` limbs."""

    cdef readonly int size, capacity
    cdef int letters, bits, start, letters_in_limb, tags
    cdef bint is_reversed, codes_ascend
    cdef limb length_mask
    cdef limb* sum_mask  # the fields that add up in a product: weights and length
    cdef limb* letter_sums  # what each letter adds to them

    def __dealloc__(self):
        free(self.sum_mask)
        free(self.letter_sums)

    cdef inline int code(self, int letter) noexcept nogil:
        """A letter's code, and a code's letter."""
        return letter if self.codes_ascend else self.letters - 1 - letter

    cdef inline int length(self, const limb* key) noexcept nogil:
        return key[self.size - 1] & self.length_mask

    cdef inline int letter(self, const limb* key, int position) noexcept nogil:
        cdef size_t bit = self.start + <size_t>position * self.bits
        cdef int offset = bit & 63
        cdef limb window = key[bit >> 6] << offset
        if offset + self.bits > 64:
            window |= key[(bit >> 6) + 1] >> (64 - offset)
        return window >> (64 - self.bits)

    cdef inline bint has_tag(self, const limb* key) noexcept nogil:
        return self.length(key) and self.letter(key, self.length(key) - 1) < self.tags

    cdef inline void append(self, limb* key, int code) noexcept nogil:
        cdef size_t bit = self.start + <size_t>self.length(key) * self.bits
        cdef int i, offset = bit & 63
        cdef limb window = <limb>code << (64 - self.bits)
        key[bit >> 6] |= window >> offset
        if offset + self.bits > 64:
            key[(bit >> 6) + 1] |= window << (64 - offset)
        for i in range(min(self.start // 64 + 1, self.size - 1)):
            key[i] += self.letter_sums[<size_t>code * self.size + i]
        key[self.size - 1] += self.letter_sums[<size_t>(code + 1) * self.size - 1]

    cdef void recode(self, limb* to, Layout other, const limb* key) noexcept nogil:
        """Write a key of another layout in this one."""
        cdef int i
        if other.size == self.size:
            copy_key(to, key, self.size)
            return
        memset(to, 0, self.size * sizeof(limb))
        for i in range(other.length(key)):
            self.append(to, other.letter(key, i))

    cdef inline limb letters_shifted(self, const limb* key, int i, long by) noexcept nogil:
        """Limb i of a key's letters, moved `by` bits to the right, or if negative to the left."""
        cdef long j = i - (by >> 6)
        cdef int offset = by & 63
        cdef limb result = 0
        if 0 <= j < self.size:
            result = (key[j] & ~self.sum_mask[j]) >> offset
        if offset and 0 < j <= self.size:
            result |= (key[j - 1] & ~self.sum_mask[j - 1]) << (64 - offset)
        return result

    cdef inline limb placed(self, const limb* key, int i, int position) noexcept nogil:
        """Limb i of what a word adds to the key of a longer one, in which it starts there."""
        return (key[i] & self.sum_mask[i]) + self.letters_shifted(key, i, position * self.bits)

    cdef inline void copy_suffix(self, limb* to, const limb* key, int position) noexcept nogil:
        """The letters from this position on, left where they are."""
        cdef long bit = self.start + <long>position * self.bits
        cdef int i
        for i in range(self.size):
            to[i] = key[i] & ~self.sum_mask[i] if i >= bit >> 6 else 0
            if i == bit >> 6:
                to[i] &= ~<limb>0 >> (bit & 63)

    cdef inline void resize_gap(self, limb* gap, limb* spare, int position, int by) noexcept nogil:
        """In u·□·v, move v, which starts at this position, by so many letters."""
        cdef int i
        self.copy_suffix(spare, gap, position)
        for i in range(self.size):
            gap[i] += self.letters_shifted(spare, i, by * self.bits) - spare[i]

    cdef inline int common_prefix(self, const limb* a, const limb* b) noexcept nogil:
        cdef int i, most = min(self.length(a), self.length(b))
        cdef limb difference
        for i in range(self.start >> 6, self.size):
            difference = (a[i] ^ b[i]) & ~self.sum_mask[i]
            if difference:
                return min(most, (64 * i + leading_zeros(difference) - self.start) // self.bits)
        return most

    cdef int encode(self, limb* key, tuple word) except -1:
        cdef int i, letter, n = len(word)
        memset(key, 0, self.size * sizeof(limb))
        for i in range(n):
            letter = word[n - 1 - i if self.is_reversed else i]
            if not 0 <= letter < self.letters:
                raise ValueError(f"there is no letter {letter}")
            self.append(key, self.code(letter))
        return 0

    cdef inline int outer_letter(self, const limb* key, int position) noexcept nogil:
        """The letter at this position of the word as the user reads it."""
        if self.is_reversed:
            position = self.length(key) - 1 - position
        return self.code(self.letter(key, position))

    cdef tuple decode(self, const limb* key):
        cdef int i, n = self.length(key)
        cdef tuple word = PyTuple_New(n)
        cdef object letter
        for i in range(n):
            letter = self.outer_letter(key, i)
            Py_INCREF(letter)
            PyTuple_SET_ITEM(word, i, letter)
        return word


@cython.final
cdef class Alphabet:
    """The letters of an order, and its layouts.

    The least letters may be `tags`. One ends its word, and times any letter it is zero. The order
    must put the words with a tag last.
    """

    cdef object order, matrix
    cdef list heaviest
    cdef dict layouts
    cdef int bits, tags

    def __cinit__(self, order, int tags=0):
        self.order, self.matrix, self.tags = order, order.matrix(), tags
        self.heaviest = [max(weights, default=0) for weights in self.matrix]
        self.bits = max(order.letters - 1, 1).bit_length()
        self.layouts = {}

    cpdef Layout holding(self, length):
        """The smallest layout for words of this many letters."""
        cdef Layout layout = self.layouts.get(length)
        if layout is None:
            if length * self.bits >= 1 << 29:
                out_of_memory()
            size = self.limbs_needed(max(length, 1))
            if -size not in self.layouts:
                self.layouts[-size] = self.make_layout(size)
            layout = self.layouts[length] = self.layouts[-size]
        return layout

    cdef list field_ends(self, capacity):
        """The bit at which each weight ends, after a 0. No field lies across two limbs."""
        ends = [0]
        for heaviest in self.heaviest:
            bits, end = (heaviest * capacity).bit_length(), ends[len(ends) - 1]
            ends.append(end + bits if end % 64 + bits <= 64 else end - end % 64 + 64 + bits)
        return ends

    cdef object limbs_needed(self, capacity):
        bits = self.field_ends(capacity).pop() + capacity * self.bits + capacity.bit_length()
        return (bits + 63) // 64

    cdef Layout make_layout(self, int size):
        cdef Layout layout = Layout.__new__(Layout)
        cdef int i, letter, end, letters = self.order.letters
        low, high = 1, 64 * size
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.limbs_needed(middle) <= size else (low, middle)
        ends = self.field_ends(low)
        layout.size, layout.capacity, layout.start = size, low, ends[len(ends) - 1]
        layout.letters, layout.bits, layout.letters_in_limb = letters, self.bits, 64 // self.bits
        layout.is_reversed, layout.codes_ascend = self.order.from_right, self.order.last_is_largest
        layout.tags = self.tags
        layout.length_mask = (<limb>1 << (64 - leading_zeros(layout.capacity))) - 1
        layout.sum_mask = <limb*>zeroed(size, sizeof(limb))
        layout.letter_sums = <limb*>zeroed(<size_t>size * letters, sizeof(limb))
        for i in range(layout.start):
            layout.sum_mask[i >> 6] |= <limb>1 << (63 - (i & 63))
        layout.sum_mask[size - 1] |= layout.length_mask
        for letter in range(letters):
            layout.letter_sums[<size_t>(letter + 1) * size - 1] = 1
        for end, weights in zip(ends[1:], self.matrix):
            for letter, weight in enumerate(weights):
                if weight:
                    layout.letter_sums[<size_t>layout.code(letter) * size + ((end - 1) >> 6)] += (
                        <limb>weight << (-end & 63)
                    )
        return layout
