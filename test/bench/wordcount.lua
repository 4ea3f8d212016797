-- Files: write a text, read it back line by line, and count its words in a table.
-- Size: the number of lines in a page, and of copies of that page. 900 makes 50 MB.

local size = tonumber(arg[1])
local syllables = { "a", "ko", "mi", "ten", "u", "ra", "shi", "no", "e", "lu", "van", "do", "pe", "zi", "gor", "sa" }

local seed = 1
local function syllable()
  seed = (seed * 75 + 74) % 65537
  return syllables[seed % 16 + 1]
end

local function make_line()
  local words = {}
  for i = 1, 9 do words[i] = syllable() .. syllable() .. syllable() end
  return table.concat(words, " ") .. "\n"
end

local lines = {}
for i = 1, size do lines[i] = make_line() end
local page = table.concat(lines)
local file = assert(io.open("text.txt", "w"))
for _ = 1, size do file:write(page) end
file:close()

local counts = {}
for line in io.lines("text.txt") do
  for word in line:gmatch("%S+") do
    counts[word] = (counts[word] or 0) + 1
  end
end

local words = {}
for word in pairs(counts) do words[#words + 1] = word end
table.sort(words, function(a, b)
  if counts[a] ~= counts[b] then return counts[a] > counts[b] end
  return a < b
end)

local checksum = #words
for i = 1, 10 do checksum = (checksum * 31 + words[i]:byte() * counts[words[i]]) % 1000003 end
print(checksum)
