#include "builtin/boot.h"

#include "builtin/builtin.h"
#include "builtin/library.h"
#include "builtin/stream.h"
#include "builtin/thread.h"
#include "machine/machine.h"
#include "object/facts.h"
#include "object/number.h"
#include "syntax/parser.h"

#include <gc.h>
#include <stdio.h>

static sx_value load_file(sx_vm *vm, sx_value core, sx_value *args, sx_value result)
{
    size_t index = (size_t)args[0].as.integer++;
    if (index == sx_core_file_count) {
        sx_facts_establish(vm);
        return result;
    }
    const sx_embedded_file *file = &sx_core_files[index];
    sx_source *source = sx_new(vm, sizeof *source);
    *source = (sx_source){file->name, {file->text, file->length}, .is_library = true};
    sx_syntax_error error;
    const sx_block *program = sx_parse(&vm->heap, source, sx_standard_operators(), &error);
    if (!program)
        return sx_throw(vm, SX_PROTO_PARSE_ERROR, "%s:%u: %s", file->name, error.position.line,
                        error.message);
    return sx_evaluate(vm, program, sx_object_new(vm, core.as.object), SX_PROTO(vm, GLOBAL), load_file);
}

static sx_value load_core(sx_vm *vm, sx_value core, sx_value *args)
{
    *sx_add_locals(vm, 1) = sx_int(vm, 0);
    return load_file(vm, core, args, sx_nil(vm));
}

/* The scope above those of the core library's files. */
static sx_value core_scope(sx_vm *vm)
{
    sx_object *core = sx_object_new(vm, SX_PROTO(vm, GLOBAL));
    sx_symbol *receives = sx_intern(vm, "receives");
    sx_define(vm, core, sx_intern(vm, "sys"), SX_PROTO_VALUE(vm, SYS));
    sx_define(vm, core, receives, sx_get_own(vm, SX_PROTO(vm, SYS), receives));
    return sx_value_of(core);
}

#define AS_INSTALLATION(name) sx_install_##name(vm);

static bool boot(sx_vm *vm, const sx_options *options)
{
    static const sx_primitive loader = {"loadCore", load_core, "held", NULL};
    jmp_buf exhausted;
    vm->heap.exhausted = &exhausted;
    if (setjmp(exhausted) != 0)
        return false;

    sx_runtime_init(vm);
    sx_machine_init(vm);
    vm->library = sx_new(vm, sizeof *vm->library);
    SX_BUILTINS(AS_INSTALLATION)
    sx_outcome loaded = sx_machine_call(vm, sx_primitive_new(vm, &loader, NULL), core_scope(vm), 0, NULL);
    /* Unless memory ran out, the library was built with a fault in it, and this is the only way to tell. */
    if (loaded.ending != SX_RUN_RETURNED &&
        !sx_is_instance(vm, loaded.value, SX_PROTO_VALUE(vm, MEMORY_ERROR)))
        (void)fputs(loaded.report, stderr);
    if (options->max_depth)
        sx_machine_limit_depth(vm, options->max_depth);
    return loaded.ending == SX_RUN_RETURNED;
}

sx_vm *sx_vm_new(const sx_options *options)
{
    sx_memory_start();
    sx_vm *vm = GC_MALLOC_UNCOLLECTABLE(sizeof *vm);
    if (!vm)
        return NULL;
    vm->is_plain = options->is_plain;
    vm->shows_code = options->shows_code;
    bool has_booted = boot(vm, options);
    vm->heap.exhausted = NULL;
    if (has_booted)
        return vm;
    sx_vm_free(vm);
    return NULL;
}

void sx_vm_free(sx_vm *vm)
{
    if (vm->library) {
        sx_threads_stop(vm);
        sx_streams_close(vm);
    }
    sx_numbers_release(vm);
    GC_FREE(vm);
}
