-- A mix of what Lua programs do. No result depends on addresses, the order of `pairs` or libm's last digits.

local seed = 2463534242
local function random(limit) -- Marsaglia's xorshift, from 1 to limit
    seed = seed ~ (seed << 13) & 0xffffffff
    seed = seed ~ (seed >> 17)
    seed = seed ~ (seed << 5) & 0xffffffff
    return seed % limit + 1
end

local syllables = {"ka", "lo", "mi", "nu", "end", "sub", "tra", "hen", "ri", "so", "vel", "qu"}
local function random_word()
    local word = ""
    for _ = 1, random(4) do word = word .. syllables[random(#syllables)] end
    return word
end

local function sieve()
    local limit, composite, count, last = 300000, {}, 0, 0
    for n = 1, limit do composite[n] = false end
    for n = 2, limit do
        if not composite[n] then
            count, last = count + 1, n
            for multiple = n * n, limit, n do composite[multiple] = true end
        end
    end
    return count, last
end

local function word_counts()
    local words = {}
    for i = 1, 35000 do words[i] = random_word() end
    local text, counts, distinct = table.concat(words, " "), {}, {}
    for word in text:gmatch("%a+") do counts[word] = (counts[word] or 0) + 1 end
    for word in pairs(counts) do distinct[#distinct + 1] = word end
    table.sort(distinct, function(a, b)
        if counts[a] ~= counts[b] then return counts[a] > counts[b] end
        return a < b
    end)
    local shouted, changes = text:gsub("(s%a)(%a*)", function(head, tail) return head:upper() .. tail:reverse() end)
    return #distinct, distinct[1], distinct[#distinct // 2], changes, shouted:sub(-24)
end

local function sorting()
    local numbers, check = {}, 0
    for i = 1, 50000 do numbers[i] = random(1000000) end
    table.sort(numbers)
    for _, n in ipairs(numbers) do check = (check * 31 + n) % 1000003 end
    return numbers[1], numbers[#numbers], check
end

local function trees()
    local function grow(depth)
        if depth == 0 then return {} end
        return {grow(depth - 1), grow(depth - 1)}
    end
    local function size(tree)
        return tree[1] and 1 + size(tree[1]) + size(tree[2]) or 1
    end
    local total = 0
    for depth = 4, 12, 2 do
        for _ = 1, 1 << (14 - depth) do total = total + size(grow(depth)) end
    end
    return total
end

local function closures()
    local function compose(f, g) return function(x) return g(f(x)) end end
    local total = 0
    for i = 1, 6000 do
        local chain = function(x) return x end
        for step = 1, 8 do
            chain = compose(chain, function(x) return x > 1000 and x - i or x + x + step end)
        end
        total = total + chain(i) + chain(-i)
    end
    return total
end

local function coroutines()
    local function permute(list, n)
        if n <= 1 then return coroutine.yield(list) end
        for i = 1, n do
            list[n], list[i] = list[i], list[n]
            permute(list, n - 1)
            list[n], list[i] = list[i], list[n]
        end
    end
    local derangements, errors = 0, 0
    for list in coroutine.wrap(function() permute({1, 2, 3, 4, 5, 6, 7}, 7) end) do
        local ok = pcall(function()
            for place, value in ipairs(list) do
                if place == value then error({place}) end
            end
        end)
        if ok then derangements = derangements + 1 else errors = errors + 1 end
    end
    return derangements, errors
end

local function orbit()
    local Vector = {}
    Vector.__index = Vector
    local function vector(x, y) return setmetatable({x = x, y = y}, Vector) end
    function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y) end
    function Vector.__mul(a, k) return vector(a.x * k, a.y * k) end
    function Vector:length() return math.sqrt(self.x * self.x + self.y * self.y) end

    local position, velocity, step = vector(1.0, 0.0), vector(0.0, 1.1), 0.002
    for _ = 1, 15000 do
        local r = position:length()
        velocity = velocity + position * (-step / (r * r * r))
        position = position + velocity * step
    end
    return ("%.6f %.6f %.6f"):format(position.x, position.y, math.atan(velocity.y, velocity.x))
end

local function edit_distances()
    local total = 0
    for _ = 1, 1400 do
        local a, b, above = random_word() .. random_word(), random_word() .. random_word(), {}
        for j = 0, #b do above[j] = j end
        for i = 1, #a do
            local row, letter = {[0] = i}, a:byte(i)
            for j = 1, #b do
                row[j] = math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (letter == b:byte(j) and 0 or 1))
            end
            above = row
        end
        total = total + above[#b]
    end
    return total
end

local function compiling()
    local lines = {}
    for i = 1, 7000 do
        lines[i] = ("{id = %d, name = %q, mask = 0x%04x},"):format(i, random_word(), random(65535))
    end
    local source, letters, mask = "return {" .. table.concat(lines, "\n") .. "}", 0, 0
    for _, record in ipairs(assert(load(source))()) do
        letters, mask = letters + #record.name, mask ~ record.mask
    end
    return #source, letters, mask
end

print("sieve", sieve())
print("words", word_counts())
print("sort", sorting())
print("trees", trees())
print("closures", closures())
print("coroutines", coroutines())
print("orbit", orbit())
print("distances", edit_distances())
print("compiling", compiling())
