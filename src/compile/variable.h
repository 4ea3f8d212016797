/* Compiling the reads and writes of variables. */
#ifndef SX_COMPILE_VARIABLE_H
#define SX_COMPILE_VARIABLE_H

#include "compile/emitter.h"

typedef enum {
    SX_BY_NAME,     /* only a lookup can tell */
    SX_IN_REGISTER, /* of this frame */
    SX_IN_OUTER,    /* a variable of an enclosing method */
    SX_IN_OUTER_SELF,
    SX_IN_OBJECT, /* a slot found from a fixed object, such as the scope of the file */
    SX_IN_DYNAMIC,
} sx_whereabouts;

/* Where a name is expected. It is there for as long as sx_assume_place() would hold. */
typedef struct sx_place {
    sx_whereabouts whereabouts;
    sx_symbol *name;
    const sx_code *from;
    const sx_code *holder;
    sx_open_block *block; /* the holder, if it runs in this frame */
    int index;            /* among the holder's variables, or -1 */
    sx_register at;       /* in the frame, or among those variables */
    uint16_t hops;        /* from the method's closure */
    uint32_t distance;    /* in scopes from the current one */
    bool is_defined;      /* its definition has certainly run */
    bool is_for_setter;   /* so a store must be what sending `slot=` would do */
    sx_object *object;
    sx_object *importer; /* the scope of the file, if `object` is a module that it has imported whole */
} sx_place;

/* Where `name` is found from the scope that `parent` leads to when sent `climb` times. */
sx_place sx_resolve(sx_compiler *compiler, sx_symbol *name, uint32_t climb);

/* The same for reading, which also sees through `importAll`. */
sx_place sx_resolve_read(sx_compiler *compiler, sx_symbol *name, uint32_t climb);
/* Where `:=` puts it in that scope. */
sx_place sx_resolve_own(sx_compiler *compiler, sx_symbol *name, uint32_t climb);

void sx_assume_place(sx_compiler *compiler, const sx_place *place);

/* Whether the bare name is, as things stand, the library's method; and adding that to the latest guard. */
bool sx_means_original(sx_compiler *compiler, sx_symbol *name, uint32_t climb);
void sx_assume_original(sx_compiler *compiler, sx_symbol *name, uint32_t climb);

/* A guess, which only speed depends on. */
bool sx_likely_method(sx_compiler *compiler, const sx_place *place);

/* Emits the instruction that reads `place`, with the operands a, c, mode and fail of `read`. */
void sx_emit_read(sx_compiler *compiler, const sx_place *place, sx_instruction read);

/* Reads a bare name, under a guard of its own. A method is called at `window`, or held. */
void sx_compile_read(sx_compiler *compiler, sx_symbol *name, sx_read_mode mode, sx_register to,
                     sx_register window);

/* Stores a register in `place`, under a guard of its own. */
void sx_compile_store(sx_compiler *compiler, const sx_place *place, sx_register from);

/* Notes that the store has happened, for the code after it. */
void sx_note_defined(sx_compiler *compiler, const sx_place *place);

#endif
