-- Two sorts written by hand: a quicksort of numbers in place, and a merge sort that is given its order.
-- Size: the number of items.

local move = table.move

local seed = 1
local function next_random()
  seed = seed * 48271 % 2147483647
  return seed
end

local function quicksort(items, low, high)
  if low < high then
    local pivot = items[high]
    local border = low
    for i = low, high - 1 do
      if items[i] < pivot then
        items[border], items[i] = items[i], items[border]
        border = border + 1
      end
    end
    items[border], items[high] = items[high], items[border]
    quicksort(items, low, border - 1)
    quicksort(items, border + 1, high)
  end
end

local function merge(left, right, before)
  local merged, i, j = {}, 1, 1
  while i <= #left and j <= #right do
    if before(right[j], left[i]) then
      merged[#merged + 1] = right[j]
      j = j + 1
    else
      merged[#merged + 1] = left[i]
      i = i + 1
    end
  end
  move(left, i, #left, #merged + 1, merged)
  move(right, j, #right, #merged + 1, merged)
  return merged
end

local function merge_sort(items, low, high, before)
  if high - low == 1 then return { items[low] } end
  local middle = (low + high) // 2
  return merge(merge_sort(items, low, middle, before), merge_sort(items, middle, high, before), before)
end

local function hash(items)
  local sum = 0
  for i = 1, #items do sum = (sum * 31 + items[i]) % 1000003 end
  return sum
end

local count = tonumber(arg[1])
local numbers = {}
for i = 1, count do numbers[i] = next_random() end
local by_last_digits = merge_sort(numbers, 1, count + 1, function(a, b) return a % 1000 < b % 1000 end)
quicksort(numbers, 1, count)
print(hash(numbers) + hash(by_last_digits))
