# The critical words, found as in critical.py, and the list of what they leave to reduce.

cdef struct Task:
    int32_t f, f_at
    int32_t g, g_at  # NONE for a single multiple of f


@cython.final
cdef class Tasks:
    """S-polynomials and single multiples. Each has a grade and a word, side by side in `keys`."""

    cdef readonly Layout layout
    cdef readonly bint keeps_leads
    cdef Task* tasks
    cdef limb* keys
    cdef int32_t* order
    cdef size_t count, room, key_room, pairs

    def __cinit__(self, Layout layout, bint keeps_leads):
        self.layout, self.keeps_leads = layout, keeps_leads

    def __dealloc__(self):
        free(self.tasks)
        free(self.keys)
        free(self.order)

    def __len__(self):
        return self.pairs

    cdef inline limb* key(self, size_t index) noexcept nogil:
        return self.keys + index * (self.layout.size + 1) + 1

    cdef inline limb grade(self, size_t turn) noexcept nogil:
        return (self.key(self.order[turn]) - 1)[0]

    cdef int add(self, const limb* key, Task task) except -1 nogil:
        cdef size_t size = (self.layout.size + 1) * sizeof(limb)
        if self.count >= 1 << 30:
            out_of_memory()
        reserve(&self.tasks, &self.room, self.count + 1, sizeof(Task))
        reserve(&self.keys, &self.key_room, self.count + 1, size)
        self.tasks[self.count] = task
        copy_key(self.key(self.count), key, self.layout.size)
        self.count += 1
        return 0

    def grade_at(self, size_t turn):
        """After `blocks`."""
        if self.order == NULL or turn >= self.count:
            raise ValueError("no such task")
        return self.grade(turn)

    def words(self):
        return [self.layout.decode(self.key(i)) for i in range(self.count)]

    def ranks(self):
        """For each task, its place among them by ascending word."""
        cdef size_t i, size = self.layout.size
        cdef Buffer space = Buffer(self.count * (size * sizeof(limb) + sizeof(int32_t)))
        cdef limb* keys = <limb*>space.data
        cdef int32_t* order = <int32_t*>(keys + self.count * size)
        for i in range(self.count):
            copy_key(keys + i * size, self.key(i), size)
        sort_keys(order, self.count, keys, size)
        ranks = [0] * self.count
        for i in range(self.count):
            ranks[order[i]] = self.count - 1 - i
        return ranks

    def only(self, words):
        """The S-polynomials at these words."""
        cdef Tasks kept = Tasks(self.layout, False)
        cdef size_t i
        for i in range(self.count):
            if self.layout.decode(self.key(i)) in words:
                kept.add(self.key(i), self.tasks[i])
        kept.pairs = kept.count
        return kept

    def export(self, Basis basis):
        """The pairs of a monic basis, each as a `Pair` of critical.py."""
        cdef size_t i
        cdef Task task
        pairs = []
        for i in range(self.count):
            task, word = self.tasks[i], self.layout.decode(self.key(i))
            if task.g == NONE or max(task.f, task.g) >= basis.count:
                raise ValueError("these are not the pairs of this basis")
            if self.layout.is_reversed:
                task.f_at = len(word) - task.f_at - basis.elements[task.f].letters
                task.g_at = len(word) - task.g_at - basis.elements[task.g].letters
            pairs.append((word, task.f, task.f_at, task.g, task.g_at))
        return pairs

    def blocks(self, const uint8_t[:] ungraded, size_t width, check):
        """Sort the tasks, and cut them into ranges whose reductions meet the same words.

        Words that differ in the count of a graded letter never meet.
        """
        cdef size_t i, start = 0, end = 0, parts, least = min(<size_t>LANE_GROUP, width)
        cdef limb code
        cdef int position
        cdef limb* key
        cdef Poll poll = Poll(check)
        for i in range(self.count):
            poll.spend(16)
            key = self.key(i)
            (key - 1)[0] = 0
            for position in range(self.layout.length(key)):
                code = self.layout.letter(key, position) + 1
                if not ungraded[code - 1]:
                    code = hash_key(&code, 1)
                    (key - 1)[0] += hash_key(&code, 1)
        resize(&self.order, self.count * sizeof(int32_t))
        sort_keys(self.order, self.count, self.keys, self.layout.size + 1, poll)
        blocks = []
        while end < self.count:
            i = end
            while end < self.count and self.grade(end) == self.grade(i):
                end += 1
            if i > start and end - start > least:
                blocks.append((start, i))
                start = i
            if end - start >= least or end == self.count:
                parts = (end - start + width - 1) // width
                for i in range(parts, 0, -1):
                    blocks.append((start, start + (end - start) // i))
                    start += (end - start) // i
        return blocks


cdef struct Place:  # as _Place in critical.py
    int32_t whole, rest, c, past, marked, missing
    int32_t vertex, next_code
    size_t found  # the number of pairs when the place was entered


@cython.final
cdef class Walk:
    """One search for critical words: those of one length, or the first of that length or more."""

    cdef Basis basis
    cdef Layout layout
    cdef Poll poll
    cdef Spare spare
    cdef KeySet barren
    cdef readonly Tasks tasks
    cdef Buffer space
    cdef int* lengths  # by code
    cdef int* is_marker
    cdef int* sources  # in a quiver, as the kernel reads words; else all 0
    cdef int* targets
    cdef limb* key
    cdef int guide, guide_at  # unless NONE, the walk keeps to this element, from this letter on
    cdef bint ends_word, starts_word, exactly, counts_letters, by_length
    cdef Place* path
    cdef size_t path_room
    cdef int64_t since
    cdef int kind

    def __cinit__(self, Basis basis, setting, check):
        cdef Layout layout = basis.layout
        cdef int code
        self.basis, self.layout, self.poll = basis, layout, Poll(check)
        self.spare, self.barren, self.tasks = Spare(), KeySet(3), Tasks(layout, False)
        self.space = Buffer(8 * (layout.size + 2 * layout.letters))
        self.key = <limb*>self.space.data
        self.lengths = <int*>(self.key + layout.size)
        self.is_marker = self.lengths + layout.letters
        self.sources, self.targets = self.is_marker + layout.letters, self.is_marker + 2 * layout.letters
        for code in range(layout.letters):
            self.lengths[code] = 1
        if len(setting.ends) > layout.letters or len(setting.degrees) > layout.letters:
            raise ValueError("there are not so many letters")
        for code, length in enumerate(setting.degrees):
            self.lengths[layout.code(code)] = length
        for code, ends in enumerate(setting.ends):
            self.sources[layout.code(code)] = ends[layout.is_reversed]
            self.targets[layout.code(code)] = ends[not layout.is_reversed]
        for letter, length in setting.markers:
            if not 0 <= letter < layout.letters or length < 0:
                raise ValueError("a marker is a letter with a length from 0 up")
            self.lengths[layout.code(letter)], self.is_marker[layout.code(letter)] = length, True
        self.counts_letters = not setting.markers and not setting.degrees
        self.by_length = setting.by_length
        self.ends_word = setting.side == ("right" if layout.is_reversed else "left")
        self.starts_word = setting.side == ("left" if layout.is_reversed else "right")

    def __dealloc__(self):
        free(self.path)

    def search(self, int length, int64_t since, bint exactly):
        """Whether a pair is owed. If `exactly`, all are put into `tasks`."""
        cdef Basis basis = self.basis
        cdef Element* element
        cdef int f, missing
        self.since, self.exactly, self.guide = since, exactly, NONE
        overlaps = self.overlaps_with_new(length) if exactly else None
        kinds = {}
        for f in range(basis.count):
            element = basis.elements + f
            if element.terms == NULL or (overlaps is not None and element.born <= since):
                continue
            self.poll.spend(4 * element.letters)
            missing = length - self.length(element)
            if element.letters == 0 or (exactly and missing < 0):
                continue
            if missing <= 0:
                self.inclusions(f)
            if element.gamma != 1:
                kind = (element.rank, to_python(self.content(f)), element.born > since)
                self.kind = kinds.setdefault(kind, len(kinds))
            self.walk(f, max(missing, 0))
            if self.tasks.pairs and not exactly:
                break
        for f, self.guide, self.guide_at in overlaps or ():
            self.walk(f, length - self.length(basis.elements + f))
        return self.tasks.pairs > 0

    cdef inline int length(self, const Element* element) noexcept:
        cdef int position, total = 0
        if self.counts_letters:
            return element.letters
        for position in range(element.letters):
            total += self.lengths[self.layout.letter(element.terms.keys, position)]
        return total

    cdef inline Int content(self, int f) except -1:
        return 1 if self.basis.elements[f].gamma == 1 else (<Row>self.basis.rows[f]).content()

    cdef list overlaps_with_new(self, int length):
        """Each old f and new g that overlap in a word u·g of this length, and by how many letters.

        None if other old elements may owe a pair too, or it is quicker to walk from all.
        """
        cdef Basis basis = self.basis
        cdef const Element* new
        cdef int g, code, state, child, done, missing, most = -1
        self.poll.spend(basis.count)
        lacking, overlaps = {}, []
        for g in range(basis.count):
            new = basis.elements + g
            if new.born > self.since and new.terms and new.letters <= length + 1:
                if basis.non_monic > (basis.states[0].element != NONE) or new.letters == 0:
                    return None
                missing = length - self.length(new)
                if missing >= self.counts_letters:
                    lacking.setdefault(missing, []).append(g)
                    most = max(most, missing)
        cdef int64_t allowance = 32 * <int64_t>basis.count
        cdef list starts = [(0, 0)] if lacking else []
        while starts and allowance > 0:
            state, done = starts.pop()
            allowance -= 8 + self.layout.letters
            for g in lacking.get(done, ()) if state else ():
                allowance -= self.add_overlaps(state, g, overlaps)
            for code in range(self.layout.letters if basis.links[state].has_moves else 0):
                child = basis.step(state, code)
                if basis.states[child].depth > basis.states[state].depth:
                    if done + self.lengths[code] <= most:
                        starts.append((child, done + self.lengths[code]))
        return None if starts else overlaps

    cdef int add_overlaps(self, int state, int g, list overlaps) except -1:
        """With the leading words that go on from this state as g starts; the number of steps."""
        cdef Basis basis = self.basis
        cdef int f, shared = 0, depth = basis.states[state].depth
        for shared in range(1, basis.elements[g].letters):
            state = basis.step(state, self.layout.letter(basis.elements[g].terms.keys, shared - 1))
            if basis.states[state].depth < depth + shared:
                break
            f = basis.states[state].element
            if f != NONE and basis.elements[f].born <= self.since:
                overlaps.append((f, g, shared))
        return shared + 1

    cdef inline bint strays(self, int depth, int code) noexcept:
        cdef const Element* guide = self.basis.elements + self.guide
        depth += self.guide_at
        return depth >= guide.letters or code != self.layout.letter(guide.terms.keys, depth)

    cdef int inclusions(self, int f) except -1:
        cdef Basis basis = self.basis
        cdef const limb* key = basis.elements[f].terms.keys
        cdef int letters = basis.elements[f].letters
        cdef Found first = basis.divisor(key, 0, letters - 1)
        cdef Found last = basis.divisor(key, 1, letters)
        if first.element != NONE and not self.took_part(first.element, f):
            self.owe(key, f, first.element, first.end - basis.elements[first.element].letters)
        if last.element == first.element:
            if last.end == first.end or last.element == basis.states[0].best:
                return 0  # the same pair again
        if last.element != NONE and not self.took_part(last.element, f):
            self.owe(key, f, last.element, last.end - basis.elements[last.element].letters)
        return 0

    cdef inline bint took_part(self, int g, int f) noexcept:
        """As in PlainDivisors.owed."""
        return self.exactly and self.by_length and self.basis.elements[g].born < self.basis.elements[f].born

    cdef int owe(self, const limb* key, int f, int g, int g_at) except -1:
        """The S-polynomial; or both multiples, whose span holds it and the G-polynomial."""
        cdef const Element* elements = self.basis.elements
        if max(elements[f].born, elements[g].born) <= self.since:
            return 0
        self.tasks.pairs += 1
        if not self.exactly:
            return 0
        if self.is_chain(f, g):
            return self.tasks.add(key, Task(f, 0, g, g_at))
        self.tasks.add(key, Task(f, 0, NONE, 0))
        return self.tasks.add(key, Task(g, g_at, NONE, 0))

    cdef int is_chain(self, int f, int g) except -1:
        """Whether one leading coefficient divides the other."""
        cdef const Element* elements = self.basis.elements
        if elements[f].rank > elements[g].rank:
            f, g = g, f
        if elements[f].gamma == 1:
            return True
        return divides(elements[f].gamma, elements[g].gamma, self.spare.at)

    cdef int is_owed(self, int f, int g, int c, int g_at) except -1:
        cdef const Element* elements = self.basis.elements
        cdef int lesser = f if elements[f].rank < elements[g].rank else g
        if not self.is_chain(f, g):
            return True
        if c != NONE and max(elements[f].rank, elements[g].rank) == elements[c].rank:
            return False
        if g_at < elements[f].letters:
            return True
        set_gcd(self.spare.at, self.content(f), self.content(g))
        return compare_magnitudes(self.spare.at[0], elements[lesser].gamma) != 0

    cdef bint remember(self, const Place* place, bint add) except -1:
        """Whether the place is known to give nothing; with `add`, it is from now on."""
        cdef limb[3] key
        if place.past >= 0 or place.whole != place.rest:
            return False
        cdef limb rank = 0 if place.c == NONE else self.basis.elements[place.c].rank + 1
        key[0] = <limb>self.kind << 32 | place.rest
        key[1] = rank << 33 | <limb>place.marked << 32 | place.missing
        key[2] = place.vertex
        cdef bint known = self.barren.find(key)[0] != 0
        if add:
            self.barren.intern(key)
        return known

    cdef int walk(self, int f, int missing) except -1:
        cdef Basis basis = self.basis
        cdef Layout layout = self.layout
        cdef const Element* elements = basis.elements
        cdef const Element* start = elements + f
        cdef Found rest = basis.divisor(start.terms.keys, 1, start.letters)
        cdef Place* here
        cdef Place there
        cdef int depth = 0, marked = False, code, g, g_at, letters, i
        for i in range(0 if self.counts_letters else start.letters):
            marked |= self.is_marker[layout.letter(start.terms.keys, i)]
        reserve(&self.path, &self.path_room, 1, sizeof(Place))
        i = self.targets[layout.letter(start.terms.keys, start.letters - 1)]
        self.path[0] = Place(start.state, rest.state, rest.element, 0, marked, missing, i, 0, 0)
        while depth >= 0:
            here, letters = self.path + depth, start.letters + depth + 1
            code = here.next_code
            if code == layout.letters or (here.marked and self.ends_word):
                if here.found == self.tasks.pairs:
                    self.remember(here, True)
                self.poll.spend(layout.letters)
                depth -= 1
                continue
            here.next_code += 1
            if self.sources[code] != here.vertex or (self.guide != NONE and self.strays(depth, code)):
                continue
            there.missing = here.missing - self.lengths[code]
            if self.exactly and there.missing < 0:
                continue
            if self.is_marker[code] and (here.marked or self.starts_word):
                continue
            there.whole, there.rest = basis.step(here.whole, code), basis.step(here.rest, code)
            if basis.states[there.whole].depth == letters:
                if basis.states[there.whole].element != NONE:
                    continue  # a leading word, which `inclusions` pairs
            there.past, there.c = here.past + 1 if here.past >= 0 else letters, here.c
            g = basis.states[there.rest].best
            if g != NONE and (here.c == NONE or elements[g].rank < elements[here.c].rank):
                there.c, g_at = g, letters - elements[g].letters
                if there.missing <= 0 and self.guide in (NONE, g) and self.is_owed(f, g, here.c, g_at):
                    if self.exactly:
                        if letters > layout.capacity:
                            raise TooLong(letters)
                        copy_key(self.key, start.terms.keys, layout.size)
                        for i in range(depth + 1):
                            layout.append(self.key, self.path[i].next_code - 1)
                    self.owe(self.key, f, g, g_at)
                    if not self.exactly:
                        return 0
                if elements[g].rank <= start.rank or not self.is_chain(f, g):
                    continue
            if basis.states[there.rest].depth <= there.past:
                there.past = -1
                if start.gamma == 1:
                    continue
            there.marked, there.missing = here.marked | self.is_marker[code], max(there.missing, 0)
            there.vertex, there.next_code, there.found = self.targets[code], 0, self.tasks.pairs
            if not self.remember(&there, not self.exactly):
                depth += 1
                reserve(&self.path, &self.path_room, depth + 1, sizeof(Place))
                self.path[depth] = there
        return 0
