/* The forms that run a method literal under a handler or a cleanup: `catch`, `catchAll`, `default`,
 * `protect`. */
#include "compile/forms.h"
#include "compile/literal.h"
#include "compile/pattern.h"
#include "object/facts.h"

static sx_label guard_methods(sx_compiler *compiler)
{
    sx_label detour = sx_guard_detour(compiler);
    sx_assume_facts(compiler, SX_FACT_METHODS | SX_FACT_CONDITIONAL);
    return detour;
}

static void compile_wound_body(sx_compiler *compiler, const sx_chain *chain, sx_register result)
{
    compiler->winds++;
    sx_inline_block(compiler, chain->head->as.block, (sx_placement){.self_source = SX_SELF_NIL}, result);
    compiler->winds--;
}

/* The general way starts by making the method that the form did without. */
static size_t end_handler_form(sx_compiler *compiler, const sx_chain *chain, sx_label detour, size_t end)
{
    compiler->temporaries = chain->temporaries;
    sx_begin_cold(compiler, detour);
    sx_compile_literal(compiler, chain->head, chain->value);
    sx_end_cold(compiler, 0);
    return sx_end_form(compiler, chain, sx_label_new(compiler), 0, end);
}

/* Returns where to go if the kind proves to be a method, which has to be called. */
static sx_label compile_kind(sx_compiler *compiler, const sx_chain *chain, sx_register kind, sx_label done)
{
    sx_label odd = sx_label_new(compiler);
    sx_compile_expression(compiler, sx_argument(&chain->steps[0], 0), sx_into(kind));
    sx_begin_cold(compiler, odd);
    sx_compile_literal(compiler, chain->head, chain->value);
    sx_method *callee = sx_library_method(compiler, SX_PROTO(compiler->vm, METHOD), &chain->steps[0]);
    sx_compile_rest(compiler, chain, 0, 2, (sx_late_send){callee, .argument = kind});
    sx_end_cold(compiler, done);
    return odd;
}

size_t sx_form_catch(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_step *first = &chain->steps[0];
    bool has_kind = sx_is_send(first, "catch", 1) && chain->count > 1;
    const sx_block *handler = has_kind ? sx_block_sent(first + 1, "do") : sx_block_sent(first, "catchAll");
    if (!handler && !(handler = sx_block_sent(first, "default")))
        return 0;

    sx_label detour = guard_methods(compiler);
    sx_label done = sx_label_new(compiler);
    sx_register result = sx_result_at(chain, 1 + has_kind);
    sx_instruction push = {SX_OP_PUSH_CATCH, .b = sx_reserve(compiler, 1),
                           .k.code = sx_code_of(compiler, handler, SX_ROLE_BLOCK)};
    if (has_kind)
        push.fail = compile_kind(compiler, chain, push.b, done);
    else
        sx_emit_object(compiler, push.b, SX_PROTO_VALUE(compiler->vm, EXCEPTION));
    compiler->position = first[has_kind].position;
    push.jump = sx_compile_landing(compiler, result, done);
    sx_emit(compiler, push);
    compile_wound_body(compiler, chain, result);
    sx_emit(compiler, (sx_instruction){SX_OP_POP_CATCH, .b = compiler->block->placement->level});
    sx_label_place(compiler, done);
    return end_handler_form(compiler, chain, detour, 1 + has_kind);
}

size_t sx_form_protect(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_block *cleanup = sx_block_sent(&chain->steps[0], "protect");
    if (!cleanup)
        return 0;
    sx_label detour = guard_methods(compiler);
    sx_label interrupted = sx_label_new(compiler);
    sx_label after = sx_label_new(compiler);
    sx_register result = sx_result_at(chain, 1);
    sx_register jump = sx_reserve(compiler, 2);
    sx_register argument = jump + SX_REGISTER;

    sx_emit(compiler,
            (sx_instruction){SX_OP_PUSH_THUNK, .jump = sx_compile_landing(compiler, jump, interrupted)});
    sx_begin_cold(compiler, interrupted);
    sx_emit_object(compiler, result, sx_nil(compiler->vm));
    sx_emit_object(compiler, argument, sx_bool(compiler->vm, true));
    sx_end_cold(compiler, after);
    compile_wound_body(compiler, chain, result);
    sx_emit(compiler, (sx_instruction){SX_OP_POP_THUNK, .a = jump, .b = compiler->block->placement->level});

    sx_label_place(compiler, after);
    sx_keep(compiler, result);
    sx_keep(compiler, jump);
    sx_inline_block(compiler, cleanup, (sx_placement){.self_source = SX_SELF_NIL, .argument_count = 1},
                    SX_DISCARD);
    sx_emit_leave(compiler);
    sx_emit(compiler, (sx_instruction){SX_OP_END_AFTER, .b = jump});
    return end_handler_form(compiler, chain, detour, 1);
}
