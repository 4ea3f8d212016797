#include "base/reach.h"

#include "base/memory.h"
#include "base/table.h"

#include <gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <stdlib.h>

enum { PAGE = 4096, BLOCK_ALIGNMENT = 2 * sizeof(void *), FIRST_CAPACITY = 1024 };

typedef struct page {
    uintptr_t number; /* 0 in an unused entry */
    uint8_t marks[PAGE / BLOCK_ALIGNMENT / 8];
} page;

/* Its own memory is from malloc, since the collector is locked. */
struct sx_reach {
    const sx_reach_client *client;
    const char *stack_bottom;
    page *pages; /* a hash table */
    size_t page_count;
    size_t page_capacity;
    const void **pending; /* blocks that are marked and not yet read */
    size_t pending_count;
    size_t pending_capacity;
    size_t bytes_read;
    bool has_failed;
};

static page *place_of(page *pages, size_t capacity, uintptr_t number)
{
    size_t index = sx_hash_word(number) & (capacity - 1);
    while (pages[index].number != number && pages[index].number != 0)
        index = (index + 1) & (capacity - 1);
    return &pages[index];
}

static bool make_room_for_page(sx_reach *reach)
{
    if (reach->page_count * 2 < reach->page_capacity)
        return true;
    size_t capacity = reach->page_capacity ? reach->page_capacity * 2 : FIRST_CAPACITY;
    page *pages = calloc(capacity, sizeof *pages);
    if (!pages)
        return false;
    for (size_t i = 0; i < reach->page_capacity; i++)
        if (reach->pages[i].number != 0)
            *place_of(pages, capacity, reach->pages[i].number) = reach->pages[i];
    free(reach->pages);
    reach->pages = pages;
    reach->page_capacity = capacity;
    return true;
}

static bool make_room_for_pending(sx_reach *reach)
{
    if (reach->pending_count < reach->pending_capacity)
        return true;
    size_t capacity = reach->pending_capacity ? reach->pending_capacity * 2 : FIRST_CAPACITY;
    const void **pending = realloc(reach->pending, capacity * sizeof *pending);
    if (!pending)
        return false;
    reach->pending = pending;
    reach->pending_capacity = capacity;
    return true;
}

static size_t bit_of(const void *block)
{
    return (uintptr_t)block % PAGE / BLOCK_ALIGNMENT;
}

static bool is_marked(const page *marks, const void *block)
{
    return marks->marks[bit_of(block) / 8] >> bit_of(block) % 8 & 1;
}

bool sx_reach_includes(const sx_reach *reach, const void *block)
{
    return is_marked(place_of(reach->pages, reach->page_capacity, (uintptr_t)block / PAGE), block);
}

/* Returns true if the block is new, and there is room to make it pending. */
static bool mark(sx_reach *reach, const void *block)
{
    reach->has_failed = reach->has_failed || !make_room_for_page(reach) || !make_room_for_pending(reach);
    if (reach->has_failed)
        return false;
    page *marks = place_of(reach->pages, reach->page_capacity, (uintptr_t)block / PAGE);
    if (is_marked(marks, block))
        return false;
    reach->page_count += marks->number == 0;
    marks->number = (uintptr_t)block / PAGE;
    marks->marks[bit_of(block) / 8] |= (uint8_t)(1U << bit_of(block) % 8);
    return true;
}

void sx_reach_ignore(sx_reach *reach, const void *block)
{
    if (block)
        mark(reach, block);
}

void sx_reach_add(sx_reach *reach, const void *pointer)
{
    const void *block = (uintptr_t)pointer < PAGE ? NULL : GC_base((void *)pointer);
    if (block && mark(reach, block))
        reach->pending[reach->pending_count++] = block;
}

SX_READS_ANY_MEMORY static void read_words(sx_reach *reach, const char *start, const char *end)
{
    for (const char *at = start; at + sizeof(void *) <= end; at += sizeof(void *)) {
        uint64_t word = at + sizeof word <= end ? *(const volatile uint64_t *)at : 0;
        if (word >> 63)
            sx_reach_add(reach, reach->client->resolve(reach->client->context, word));
        sx_reach_add(reach, *(const void *const volatile *)at);
    }
    reach->bytes_read += (size_t)(end - start);
}

static void *survey(void *argument)
{
    sx_reach *reach = argument;
    reach->client->begin(reach->client->context, reach);
    read_words(reach, (const char *)&argument, reach->stack_bottom);
    while (reach->pending_count > 0 && !reach->has_failed) {
        const char *block = reach->pending[--reach->pending_count];
        size_t size = 0;
        if (GC_get_kind_and_size(block, &size) != GC_I_PTRFREE)
            read_words(reach, block, block + size);
    }
    if (!reach->has_failed)
        reach->client->conclude(reach->client->context, reach);
    return NULL;
}

SX_NOINLINE size_t sx_reach_survey(const sx_reach_client *client)
{
    SX_SPILL_REGISTERS();
    struct GC_stack_base stack;
    GC_get_my_stackbottom(&stack);
    sx_reach reach = {.client = client, .stack_bottom = stack.mem_base};
    /* The lock keeps other threads from freeing a block between its being found and read. */
    GC_call_with_alloc_lock(survey, &reach);
    free(reach.pages);
    free(reach.pending);
    return reach.bytes_read;
}
