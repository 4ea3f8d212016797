-- Coroutines: one yields from inside a recursion, and a second feeds on it and on what it is resumed with.
-- Size: the number of values drawn from the second, each of which takes four switches.

local wrap, yield = coroutine.wrap, coroutine.yield

-- The heights of the marks on a ruler: 1 2 1 3 1 2 1 ...
local function mark(height)
  if height > 0 then
    mark(height - 1)
    yield(height)
    mark(height - 1)
  end
end

local marks = wrap(function()
  while true do mark(8) end
end)

local totals = wrap(function(total)
  while true do
    total = (total + yield(total) + marks()) % 1009
  end
end)

local checksum = 0
for i = 0, tonumber(arg[1]) - 1 do
  checksum = (checksum * 31 + totals(i)) % 1000003
end
print(checksum)
