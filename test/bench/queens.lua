-- Backtracking: every way to place queens on a board, leaving each check at the first clash.
-- Size: the width of the board.

local abs = math.abs

local width = tonumber(arg[1])
local columns = {}
local checksum = 0

local function is_safe(column)
  local row = #columns + 1
  for earlier = 1, row - 1 do
    local gap = abs(columns[earlier] - column)
    if gap == 0 or gap == row - earlier then return false end
  end
  return true
end

local function place()
  if #columns == width then
    checksum = checksum + 1
    for i = 1, width do checksum = (checksum * 31 + columns[i]) % 1000003 end
  else
    for column = 0, width - 1 do
      if is_safe(column) then
        columns[#columns + 1] = column
        place()
        columns[#columns] = nil
      end
    end
  end
end

place()
print(checksum)
