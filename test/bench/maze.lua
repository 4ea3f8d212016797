-- Breadth-first search through a walled grid, with a queue, a table, and a return to stop at the goal.
-- Size: the number of searches.

local side = 48
local steps = { 1, -1, side, -side }

local seed = 1
local function next_random()
  seed = (seed * 75 + 74) % 65537
  return seed
end

-- The border is all wall, so no step leaves the grid.
local open, rooms = {}, {}
for y = 0, side - 1 do
  for x = 0, side - 1 do
    local inside = math.min(x, y) > 0 and math.max(x, y) < side - 1
    open[#open + 1] = inside and next_random() % 4 > 0
    if open[#open] then rooms[#rooms + 1] = #open end
  end
end

local function any_room()
  return rooms[next_random() % #rooms + 1]
end

-- nil if there is no way.
local function distance(start, goal)
  local distances = { [start] = 0 }
  local queue, head, tail = { start }, 1, 1
  while head <= tail do
    local room = queue[head]
    head = head + 1
    local far = distances[room]
    if room == goal then return far end
    for i = 1, #steps do
      local neighbour = room + steps[i]
      if open[neighbour] and not distances[neighbour] then
        distances[neighbour] = far + 1
        tail = tail + 1
        queue[tail] = neighbour
      end
    end
  end
  return nil
end

local checksum = 0
for _ = 1, tonumber(arg[1]) do
  checksum = (checksum * 31 + (distance(any_room(), any_room()) or 999)) % 1000003
end
print(checksum)
