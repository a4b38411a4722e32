# The columns of a sweep that are still to be reduced: found by word, taken largest first.

cdef extern from "kernel/lanes.h" nogil:
    enum: LANE_GROUP
    void lanes_add_products(
        int64_t** columns, const int64_t* c, int count, const int64_t* q, uint32_t groups
    )
    int64_t lanes_move(int64_t* column, int64_t* to, uint32_t* groups, int64_t m, bint is_large)
    int64_t lanes_tighten(int64_t* column, uint32_t groups, int64_t m)
    const char* lanes_choose(int bits)


def choose_vectors(int bits=512):
    """Use vector instructions of at most this width, and return their name."""
    digits_choose(bits)
    return lanes_choose(bits).decode()


choose_vectors()

cdef enum:
    MOST_RECENT_BITS = 13

# Searches touch only the heads, which lie apart from the lanes so that they stay in the cache.
cdef struct Head:
    int64_t bound  # on the absolute values; below BIG they are plain words, fit for vectors
    uint32_t groups  # a bit for each group of lanes that may be other than zero
    uint32_t number
    uint32_t last_product  # that is postponed
    limb key[1]

ctypedef Head* Column

cdef struct Node:
    uint32_t present  # a bit for each child
    uint32_t children[16]  # twice a node's number, or twice a column's plus one


cdef inline int digit(const limb* key, int depth) noexcept nogil:
    return (key[depth >> 4] >> (60 - 4 * (depth & 15))) & 15


@cython.final
cdef class Frontier:
    """A trie on the keys' hexadecimal digits, with each column at its shortest unique prefix.

    It is both the index and the queue. A reducer's words mostly share a long prefix with the word
    in hand, so a search starts low on that word's path, in nodes that are still in the cache.
    """

    cdef int width, size, depth
    cdef size_t count, stride, head_size
    cdef char* heads
    cdef char* block
    cdef int64_t* all_lanes  # in the block, at the start of a cache line
    cdef size_t column_count, head_room, block_room
    cdef Node* nodes
    cdef size_t node_count, node_room
    cdef uint32_t free_column, free_node  # lists; columns by number plus one, linked in the key
    cdef uint32_t* path  # the nodes down to the word that was taken last
    cdef limb* last
    cdef int recent_bits
    cdef uint32_t* recent  # by hash, the columns found last: most words come again

    def __cinit__(self, int size):
        self.size, self.head_size = size, sizeof(Head) + (size - 1) * sizeof(limb)
        self.path = <uint32_t*>zeroed(16 * size + 1, sizeof(uint32_t))
        self.last = <limb*>zeroed(size, sizeof(limb))

    def __dealloc__(self):
        cdef size_t i
        for i in range(self.column_count if self.count else 0):
            clear_all(self.lanes(self.column(i)), self.width)
        free(self.heads)
        free(self.block)
        free(self.nodes)
        free(self.path)
        free(self.last)
        free(self.recent)

    cdef int reset(self, int width) except -1 nogil:
        """Start anew, when empty, with this many lanes."""
        # An odd number of cache lines spreads the columns over the cache.
        self.width, self.stride = width, width | LANE_GROUP if width > 2 * LANE_GROUP else width
        self.depth = self.column_count = self.free_column = self.free_node = self.node_count = 0
        self.new_node()
        return 0

    cdef inline Column column(self, size_t number) noexcept nogil:
        return <Column>(self.heads + number * self.head_size)

    cdef inline int64_t* lanes(self, Column column) noexcept nogil:
        return self.all_lanes + column.number * self.stride

    cdef inline int expect(self, size_t more) except -1 nogil:
        """Make room, so that the next columns do not move the others."""
        cdef size_t count = self.column_count + more
        if count > self.head_room or count * self.stride + LANE_GROUP > self.block_room:
            self.grow(count)
        return 0

    cdef int grow(self, size_t count) except -1 nogil:
        cdef size_t offset = <char*>self.all_lanes - self.block
        if count >= 1 << 30:
            out_of_memory()
        reserve(&self.heads, &self.head_room, count, self.head_size)
        cdef int bits = min(65 - leading_zeros(self.head_room), <int>MOST_RECENT_BITS)
        if bits > self.recent_bits:
            resize(&self.recent, sizeof(uint32_t) << bits)
            memset(self.recent, 0, sizeof(uint32_t) << bits)
            self.recent_bits = bits
        reserve(&self.block, &self.block_room, count * self.stride + LANE_GROUP, sizeof(int64_t))
        self.all_lanes = <int64_t*>(self.block + (-<uintptr_t>self.block & 63))
        if <char*>self.all_lanes != self.block + offset:
            memmove(self.all_lanes, self.block + offset, self.column_count * self.stride * 8)
        return 0

    cdef inline int new_node(self) except -1 nogil:
        cdef uint32_t node = self.free_node
        if node:
            self.free_node = self.nodes[node].children[0]
        else:
            if self.node_count + 1 >= 1 << 30:
                out_of_memory()
            reserve(&self.nodes, &self.node_room, self.node_count + 1, sizeof(Node))
            node = self.node_count
            self.node_count += 1
        self.nodes[node].present = 0
        return node

    cdef inline void attach(self, uint32_t node, int digit, uint32_t child) noexcept nogil:
        self.nodes[node].present |= 1U << digit
        self.nodes[node].children[digit] = child

    cdef inline int common_digits(self, const limb* a, const limb* b) noexcept nogil:
        cdef int i
        for i in range(self.size):
            if a[i] != b[i]:
                return 16 * i + (leading_zeros(a[i] ^ b[i]) >> 2)
        return 16 * self.size

    cdef inline Column find(self, const limb* key) except NULL nogil:
        """The column of a word below the last one taken; new and zero if there was none."""
        cdef uint32_t* recent = self.recent + (hash_key(key, self.size) >> (64 - self.recent_bits))
        cdef Column column = self.column(recent[0])
        # The key of a free column starts with a small number.
        if recent[0] < self.column_count and key[0] >> 32 and not compare_keys(column.key, key, self.size):
            return column
        column = self.search(key)
        recent[0] = column.number
        return column

    cdef inline Column search(self, const limb* key) except NULL nogil:
        cdef int depth = min(self.depth, self.common_digits(key, self.last)), parting
        cdef uint32_t node = self.path[depth], child, below
        cdef Column column
        while self.nodes[node].present >> digit(key, depth) & 1:
            child = self.nodes[node].children[digit(key, depth)]
            if child & 1:
                column = self.column(child >> 1)
                parting = self.common_digits(key, column.key)
                if parting == 16 * self.size:
                    return column
                while depth < parting:
                    below = self.new_node()
                    self.attach(node, digit(key, depth), below << 1)
                    node, depth = below, depth + 1
                self.attach(node, digit(column.key, depth), child)
                break
            node, depth = child >> 1, depth + 1
        if self.free_column:
            child = self.free_column - 1
            column = self.column(child)
            self.free_column = column.key[0]
        else:
            child = self.column_count
            column = self.column(child)
            column.bound, column.groups, column.number, column.last_product = 0, 0, child, 0
            memset(self.lanes(column), 0, 8 * self.width)
            self.column_count += 1
        copy_key(column.key, key, self.size)
        self.attach(node, digit(key, depth), child << 1 | 1)
        self.count += 1
        return column

    cdef inline Column pop(self, limb* key) noexcept nogil:
        """Take out the largest word. The caller makes its column zero before the next search."""
        cdef Node* node = self.nodes + self.path[self.depth]
        cdef uint32_t child
        cdef int top
        while node.present == 0:
            node.children[0], self.free_node = self.free_node, self.path[self.depth]
            self.depth -= 1
            node = self.nodes + self.path[self.depth]
            node.present ^= 1U << digit(self.last, self.depth)
        while True:
            top = 63 - leading_zeros(node.present)
            child = node.children[top]
            if child & 1:
                break
            self.depth += 1
            self.path[self.depth], node = child >> 1, self.nodes + (child >> 1)
        node.present ^= 1U << top
        cdef Column column = self.column(child >> 1)
        copy_key(key, column.key, self.size)
        copy_key(self.last, key, self.size)
        column.key[0], self.free_column = self.free_column, (child >> 1) + 1
        self.count -= 1
        return column
