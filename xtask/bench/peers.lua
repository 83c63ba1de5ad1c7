-- The benchmark's algorithms in Lua 5.4: lua5.4 peers.lua WORKLOAD N
local workloads = {}

function workloads.nested(n)
  local total, i = 0, 0
  while i < n do
    local j = 0
    while j < n do
      total = total + i * j - j
      j = j + 1
    end
    i = i + 1
  end
  print(total)
end

function workloads.branchy(n)
  local x, y, hits, i = 0, 0, 0, 0
  while i < n do
    x = x + 7
    if x >= 100 then x = x - 100 end
    y = y + x
    if y >= 1009 then y = y - 1009 end
    if x < 50 then
      if y > 500 then hits = hits + 2 else hits = hits - 1 end
    else
      hits = hits + 1
    end
    i = i + 1
  end
  print(hits)
end

function workloads.primes(n)
  local count, candidate = 0, 2
  while candidate <= n do
    local d, prime = 2, 1
    while d * d <= candidate do
      if candidate % d == 0 then
        prime = 0
        d = candidate
      end
      d = d + 1
    end
    count = count + prime
    candidate = candidate + 1
  end
  print(count)
end

function workloads.streams(n)
  local i, total = 0, 0
  while i < n do
    total = total + io.read("n")
    io.write(total, "\n")
    i = i + 1
  end
end

function workloads.recursion(depth)
  local n, total = depth, 0
  local function fib()
    if n < 2 then
      total = total + n
    else
      local m = n
      n = m - 1
      fib()
      n = m - 2
      fib()
    end
  end
  fib()
  print(total)
end

function workloads.sieve(n)
  local flags = { false }
  while #flags < n do flags[#flags + 1] = true end
  local count, i = 0, 2
  while i <= n do
    if flags[i] then
      count = count + 1
      local j = i * i
      while j <= n do
        flags[j] = false
        j = j + i
      end
    end
    i = i + 1
  end
  print(count)
end

function workloads.sort(n)
  local a, x = { 0 }, 0
  while #a < n do
    x = x + 7919
    if x >= 10007 then x = x - 10007 end
    a[#a + 1] = x
  end
  local i = 2
  while i <= n do
    local j = i - 1
    x = a[i]
    while j > 0 and a[j] > x do
      a[j + 1] = a[j]
      j = j - 1
    end
    a[j + 1] = x
    i = i + 1
  end
  local total = 0
  i = 1
  while i <= n do
    total = total + i * a[i]
    i = i + 1
  end
  print(total)
end

workloads[arg[1]](math.tointeger(arg[2]))
