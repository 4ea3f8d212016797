-- Strings: format a record, take it apart by searching, and rewrite its pieces character by character.
-- Size: the number of records.

local byte, find, format, gsub = string.byte, string.find, string.format, string.gsub
local sub, upper = string.sub, string.upper

local names = { "anna lee", "otto mann", "bobbie hill", "aaron wood", "milly green" }

local function capitalize(word)
  return upper(sub(word, 1, 1)) .. sub(word, 2)
end

-- The text between "key=" and the next semicolon.
local function field(record, key)
  local _, last = find(record, key .. "=", 1, true)
  return sub(record, last + 1, find(record, ";", last + 1, true) - 1)
end

-- "aab" becomes "2a1b".
local function run_lengths(text)
  local encoded, previous, length = "", sub(text, 1, 1), 0
  for i = 1, #text do
    local character = sub(text, i, i)
    if character ~= previous then
      encoded = encoded .. length .. previous
      previous, length = character, 0
    end
    length = length + 1
  end
  return encoded .. length .. previous
end

local checksum = 0
for n = 0, tonumber(arg[1]) - 1 do
  local record = format("id=%07d;name=%s;", n, names[n % 5 + 1])
  local id = field(record, "id")
  local name = gsub(field(record, "name"), "[^ ]+", capitalize)
  local line = gsub(run_lengths(id .. name), "1", "")
  checksum = checksum + tonumber(id)
  for i = 1, #line do checksum = (checksum * 31 + byte(line, i)) % 1000003 end
end
print(checksum)
