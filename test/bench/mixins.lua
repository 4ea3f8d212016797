-- Mixins from a module, copied into three classes, and a function imported from it.
-- Size: the number of orders.

package.path = arg[0]:gsub("[^/]*$", "?.lua", 1)
local pricing = require("pricing")
local clamp, setmetatable = pricing.clamp, setmetatable

local Product = {}
Product.__index = Product

function Product:make(amount)
  return setmetatable({ amount = amount }, self)
end

local function subclass()
  local class = setmetatable({}, Product)
  class.__index = class
  return class
end

local Book = subclass()
function Book:price() return 12 * self.amount end
function Book:weight() return 3 * self.amount end
function Book:tax() return 0 end

local Cloth = subclass()
function Cloth:price() return 30 + 7 * self.amount end
function Cloth:weight() return self.amount end

local Piano = subclass()
function Piano:price() return 900 * self.amount end
function Piano:weight() return 200 end
function Piano:is_heavy() return true end

local kinds = { Book, Cloth, Piano }
for _, kind in ipairs(kinds) do
  pricing.inject(pricing.Shippable, kind)
  pricing.inject(pricing.Taxable, kind)
end

local checksum = 0
for order = 0, tonumber(arg[1]) - 1 do
  local amount = clamp(order % 30, 1, 20)
  for i = 1, #kinds do
    local item = kinds[i]:make(amount)
    checksum = (checksum * 31 + item:gross() + clamp(item:postage(), 10, 150)) % 1000003
  end
end
print(checksum)
