-- An interpreter of nested tables, built on chains of `elseif`. Its program counts Collatz steps.
-- Size: how many starting numbers the program tries.

local type = type

local perform

local function evaluate(form, variables)
  local kind = type(form)
  if kind == "number" then
    return form
  elseif kind == "string" then
    return variables[form]
  else
    return perform(form, variables)
  end
end

function perform(form, variables)
  local head = form[1]
  if head == "add" then
    return evaluate(form[2], variables) + evaluate(form[3], variables)
  elseif head == "times" then
    return evaluate(form[2], variables) * evaluate(form[3], variables)
  elseif head == "half" then
    return evaluate(form[2], variables) // 2
  elseif head == "odd" then
    return evaluate(form[2], variables) % 2 == 1
  elseif head == "less" then
    return evaluate(form[2], variables) < evaluate(form[3], variables)
  elseif head == "set" then
    variables[form[2]] = evaluate(form[3], variables)
  elseif head == "if" then
    if evaluate(form[2], variables) then return evaluate(form[3], variables) end
    return evaluate(form[4], variables)
  elseif head == "while" then
    while evaluate(form[2], variables) do evaluate(form[3], variables) end
  elseif head == "begin" then
    for i = 2, #form do evaluate(form[i], variables) end
  else
    error("Unknown form " .. head)
  end
end

local program = {
  "while", { "less", "start", "limit" },
  { "begin",
    { "set", "start", { "add", "start", 1 } },
    { "set", "n", "start" },
    { "while", { "less", 1, "n" },
      { "begin",
        { "set", "n", { "if", { "odd", "n" }, { "add", { "times", "n", 3 }, 1 }, { "half", "n" } } },
        { "set", "steps", { "add", "steps", 1 } } } } },
}

local variables = { start = 0, steps = 0, limit = tonumber(arg[1]) }
evaluate(program, variables)
print(variables.steps)
