-- The module that mixins.lua uses.

local max, min = math.max, math.min

local pricing = {}

function pricing.clamp(value, low, high)
  return min(max(value, low), high)
end

-- A class's own methods win.
function pricing.inject(mixin, class)
  for name, method in pairs(mixin) do
    if class[name] == nil then class[name] = method end
  end
end

-- For anything with a `weight`.
local Shippable = {}
function Shippable:is_heavy() return self:weight() > 40 end
function Shippable:postage() return (self:is_heavy() and 25 or 5) + self:weight() end
pricing.Shippable = Shippable

-- For anything with a `price`.
local Taxable = {}
function Taxable:tax() return self:price() // 8 end
function Taxable:gross() return self:price() + self:tax() end
pricing.Taxable = Taxable

return pricing
