-- Nested arrays: Conway's Life on a torus. Size: the number of generations.

local side = 64

local function make_grid(cell_at)
  local grid = {}
  for y = 1, side do
    local row = {}
    for x = 1, side do row[x] = cell_at(y, x) end
    grid[y] = row
  end
  return grid
end

local function neighbours(grid, y, x)
  local count = 0
  for near_y = y - 2, y do
    local row = grid[near_y % side + 1]
    for near_x = x - 2, x do count = count + row[near_x % side + 1] end
  end
  return count - grid[y][x]
end

local function advance(grid)
  return make_grid(function(y, x)
    local count = neighbours(grid, y, x)
    return (count == 3 or count + grid[y][x] == 3) and 1 or 0
  end)
end

local function sum(row)
  local total = 0
  for x = 1, #row do total = total + row[x] end
  return total
end

local seed = 1
local grid = make_grid(function()
  seed = (seed * 75 + 74) % 65537
  return seed % 3 == 0 and 1 or 0
end)

local checksum = 0
for _ = 1, tonumber(arg[1]) do
  grid = advance(grid)
  for y = 1, side do checksum = (checksum * 31 + sum(grid[y])) % 1000003 end
end
print(checksum)
