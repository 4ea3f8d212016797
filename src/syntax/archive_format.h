/* The layout that doc/compiled-files.md describes. Stored files depend on every number here. */
#ifndef SX_SYNTAX_ARCHIVE_FORMAT_H
#define SX_SYNTAX_ARCHIVE_FORMAT_H

#include <stddef.h>
#include <stdint.h>

#define SX_ARCHIVE_MAGIC "\x89SXT\r\n\x1A\n"

enum {
    SX_ARCHIVE_VERSION = 1,
    SX_ARCHIVE_MAGIC_SIZE = 8,
    SX_ARCHIVE_VERSION_AT = 8,
    SX_ARCHIVE_LENGTH_AT = 16,
    SX_ARCHIVE_CHECKSUM_AT = 24,
    SX_ARCHIVE_BODY_AT = 32,
    SX_ARCHIVE_WORD_SIZE = 8,
};

typedef enum {
    SX_TAG_INTEGER = 0,
    SX_TAG_BIG_INTEGER = 1,
    SX_TAG_FLOAT = 2,
    SX_TAG_COMPLEX = 3,
    SX_TAG_STRING = 4,
    SX_TAG_SYMBOL = 5,
    SX_TAG_METHOD = 6,
    SX_TAG_LIST = 7,
    SX_TAG_DICT = 8,
    SX_TAG_SCOPE_CHAIN = 9,
    SX_TAG_HEADED_CHAIN = 10,
} sx_node_tag;

/* One tag for each combination of a step's kind and flags that can occur. */
typedef enum {
    SX_TAG_BARE_SEND = 0,
    SX_TAG_HELD_SEND = 1,
    SX_TAG_SEND_WITH_LIST = 2,
    SX_TAG_ASSIGNING_SEND = 3,
    SX_TAG_DEFINE = 4,
    SX_TAG_NAME_DEFINE = 5,
} sx_step_tag;

/* 64-bit FNV-1a. */
static inline uint64_t sx_archive_checksum(const char *bytes, size_t length)
{
    uint64_t sum = 0xCBF29CE484222325U;
    for (size_t i = 0; i < length; i++)
        sum = (sum ^ (unsigned char)bytes[i]) * 0x100000001B3U;
    return sum;
}

/* Fills in the magic number, version, length and checksum of a file whose body is in place. */
void sx_archive_seal(char *file, size_t length);

#endif
