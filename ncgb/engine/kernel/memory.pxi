# Allocation that raises MemoryError, and the poll that lets a long loop be stopped.
#
# A block that lives across a poll belongs to a Python object, so stopping a run leaks nothing.

cdef extern from *:
    """
    /* Without the empty statement, GCC drops a function that does nothing but prefetch. */
    #define prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    /* A thread that reads the value also sees all that was written before it. */
    #define publish(address, value) __atomic_store_n(address, value, __ATOMIC_RELEASE)
    #define published(address) __atomic_load_n(address, __ATOMIC_ACQUIRE)
    """
    bint mul_overflows "__builtin_mul_overflow"(int64_t, int64_t, int64_t*) nogil
    int leading_zeros "__builtin_clzll"(uint64_t) nogil
    int trailing_zeros "__builtin_ctzll"(uint64_t) nogil
    void prefetch(const void*) nogil
    int published(const int*) nogil
    void publish(int*, int) nogil


cdef int out_of_memory() except -1 with gil:
    raise MemoryError("the kernel ran out of memory")


cdef void* zeroed(size_t count, size_t size) except NULL nogil:
    cdef void* block = calloc(count if count else 1, size)
    if block == NULL:
        out_of_memory()
    return block


cdef int resize(void* address, size_t size) except -1 nogil:
    """Reallocate the block to which `address` points."""
    cdef void* block
    memcpy(&block, address, sizeof(void*))
    block = realloc(block, size if size else 1)
    if block == NULL:
        return out_of_memory()
    memcpy(address, &block, sizeof(void*))
    return 0


cdef inline int reserve(void* address, size_t* room, size_t count, size_t size) except -1 nogil:
    """Make room for `count` items, by doubling."""
    if count > room[0]:
        count = max(count, 2 * room[0], <size_t>16)
        resize(address, count * size)
        room[0] = count
    return 0


@cython.final
cdef class Buffer:
    """Zeroed bytes that are freed with the object."""

    cdef char* data
    cdef size_t used, room

    def __cinit__(self, size_t size):
        self.data, self.room = <char*>zeroed(size, 1), size

    def __dealloc__(self):
        free(self.data)

    cdef inline int write(self, const char* text, size_t size) except -1:
        reserve(&self.data, &self.room, self.used + size, 1)
        memcpy(self.data + self.used, text, size)
        self.used += size
        return 0


cdef enum:
    WORK_BETWEEN_CHECKS = 200000


@cython.final
cdef class Poll:
    """Calls a budget's `check` after every so much work; a unit is a few nanoseconds."""

    cdef object check
    cdef int64_t work

    def __cinit__(self, check):
        self.check = check

    cdef inline int spend(self, int64_t work) except -1 nogil:
        self.work += work
        if self.work > WORK_BETWEEN_CHECKS:
            return self.call()
        return 0

    cdef int call(self) except -1 with gil:
        self.work = 0
        self.check()
        return 0
