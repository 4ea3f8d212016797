/* Walking the frames of the running program, from the innermost out.
 *
 * A walk meets each method and block once, inlined or not, and no primitive. It may be copied, and is valid
 * until the machine runs again. */
#ifndef SX_MACHINE_PLACE_H
#define SX_MACHINE_PLACE_H

#include "base/buffer.h"
#include "machine/frame.h"

typedef struct sx_frame_walk {
    sx_point point;                   /* the next call, until that is the floor */
    const sx_snapshot *snapshot;      /* the next one from then on */
    const sx_placement *placement;    /* the next block of the current call, or NULL */
    const struct sx_context *resumer; /* whose stack comes after this one, or NULL */
    sx_position position;
    sx_scope *scope;
    bool wants_scopes;
} sx_frame_walk;

typedef struct sx_place {
    const sx_code *code;
    sx_position position;
    sx_scope *scope; /* NULL unless the walk wants scopes */
} sx_place;

/* From a point on the current stack, and on through whoever has resumed the coroutine that it is in. */
sx_frame_walk sx_frames_from(const sx_vm *vm, sx_point point);

/* From where `thrown` was first thrown, if handlers are being offered it; else from the current frame. */
sx_frame_walk sx_frames_of_throw(const sx_vm *vm, sx_value thrown);

/* Each returns false at the end. The second passes over the library's frames. */
bool sx_next_place(sx_vm *vm, sx_frame_walk *walk, sx_place *place);
bool sx_next_user_place(sx_vm *vm, sx_frame_walk *walk, sx_place *place);

/* A step that passes its answer on. Walks end at a primitive that waits to take it, as at a prompt's entry.
 */
sx_next sx_end_of_walks;

bool sx_ends_walks(const sx_frame *frame);

SX_INLINE const sx_source *sx_source_at(sx_place place)
{
    return place.code->block->source;
}

/* The name of the method that the place is in, however deep in its blocks; or NULL. */
const char *sx_method_name_at(sx_place place);

/* Adds `file:line:column`, and "in" which method or block. */
void sx_add_place(sx_buffer *buffer, sx_place place);

#endif
