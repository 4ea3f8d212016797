#include "machine/place.h"

#include "machine/activation.h"
#include "machine/coroutine.h"
#include "machine/throw.h"

#include <inttypes.h>

sx_value sx_end_of_walks(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return result;
}

bool sx_ends_walks(const sx_frame *frame)
{
    return sx_is_native(frame) && frame->next == sx_end_of_walks;
}

sx_frame_walk sx_frames_from(const sx_vm *vm, sx_point point)
{
    return (sx_frame_walk){.point = point, .resumer = sx_resumer_of(vm->registers.thunks)};
}

sx_frame_walk sx_frames_of_throw(const sx_vm *vm, sx_value thrown)
{
    sx_frame *offering = sx_frame_offering(vm, thrown);
    return sx_frames_from(vm, offering ? sx_call_site((sx_point){offering, NULL}) : sx_here(vm));
}

static void enter_call(sx_frame_walk *walk, const sx_code *code, const sx_instruction *pc)
{
    const sx_site *site = sx_site_of(code, pc);
    walk->placement = site->placement;
    walk->position = site->position;
}

static bool runs_source(const sx_code *code)
{
    return !code->signature && code->role != SX_ROLE_SHIM;
}

static bool waits_to_end_walks(const sx_snapshot *snapshot)
{
    sx_next *const step = sx_end_of_walks;
    return (snapshot->flags & SX_FRAME_NATIVE) && memcmp(snapshot->values, &step, sizeof step) == 0;
}

static bool pass_snapshot(sx_frame_walk *walk)
{
    const sx_snapshot *snapshot = walk->snapshot;
    if (waits_to_end_walks(snapshot))
        return false;
    if (runs_source(snapshot->callee->code)) {
        enter_call(walk, snapshot->callee->code, snapshot->pc);
        walk->scope = walk->wants_scopes ? snapshot->scope : NULL;
    }
    walk->snapshot = snapshot->next;
    return true;
}

static bool enter_resumer(sx_frame_walk *walk)
{
    const sx_context *resumer = walk->resumer;
    if (!resumer)
        return false;
    walk->point = resumer->point;
    walk->resumer = sx_resumer_of(resumer->thunks);
    return true;
}

static bool pass_call(sx_vm *vm, sx_frame_walk *walk)
{
    sx_point point = walk->point;
    if (!point.frame)
        return walk->snapshot ? pass_snapshot(walk) : enter_resumer(walk);
    if (sx_is_floor(point.frame)) {
        walk->snapshot = point.frame->saved;
        walk->point.frame = NULL;
        return true;
    }
    if (point.frame != vm->registers.frame && sx_ends_walks(point.frame))
        return false;
    if (runs_source(sx_frame_code(point.frame))) {
        enter_call(walk, sx_frame_code(point.frame), point.pc);
        walk->scope = walk->wants_scopes ? sx_scope_at(vm, point) : NULL;
    }
    walk->point = sx_call_site(point);
    return true;
}

bool sx_next_place(sx_vm *vm, sx_frame_walk *walk, sx_place *place)
{
    do {
        while (!walk->placement)
            if (!pass_call(vm, walk))
                return false;
        const sx_placement *placement = walk->placement;
        *place = (sx_place){placement->code, walk->position, walk->scope};
        walk->placement = placement->outer;
        walk->scope = walk->scope ? walk->scope->caller : NULL;
        if (placement->code->block)
            walk->position = placement->position;
    } while (!place->code->block);
    return true;
}

bool sx_next_user_place(sx_vm *vm, sx_frame_walk *walk, sx_place *place)
{
    while (sx_next_place(vm, walk, place))
        if (!sx_source_at(*place)->is_library)
            return true;
    return false;
}

const char *sx_method_name_at(sx_place place)
{
    static const char receiver[] = "self ";
    const sx_code *code = place.code;
    while (code && !(code->block && code->block->name.bytes))
        code = code->outer;
    if (!code)
        return NULL;
    const char *name = code->block->name.bytes;
    return strncmp(name, receiver, strlen(receiver)) == 0 ? name + strlen(receiver) : name;
}

void sx_add_place(sx_buffer *buffer, sx_place place)
{
    sx_buffer_format(buffer, "%s:%" PRIu32 ":%" PRIu32, sx_source_at(place)->name, place.position.line,
                     place.position.column);
    const char *name = sx_method_name_at(place);
    if (name)
        sx_buffer_format(buffer, place.code->block->name.bytes ? " in %s" : " in a block of %s", name);
    else if (place.code->role != SX_ROLE_STATEMENT)
        sx_buffer_add_text(buffer, " in a block");
}
