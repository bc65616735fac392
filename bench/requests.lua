-- For wrk. Arguments: the kind of work, the number of records, and a seed.
local kind, count, reads, increment, unused
local shares, turn = {}, 0

-- Zipf's law with the exponent 1: the key of rank n is read 1/n as often as the first.
local function popular()
  local wanted, low, high = math.random() * shares[count], 1, count
  while low < high do
    local middle = math.floor((low + high) / 2)
    if shares[middle] < wanted then low = middle + 1 else high = middle end
  end
  -- Popular keys are not neighbours.
  return low * 7919 % count
end

function init(args)
  kind, count = args[1], tonumber(args[2])
  math.randomseed(tonumber(args[3]))
  if kind == "zipf" then
    for rank = 1, count do shares[rank] = (shares[rank - 1] or 0) + 1 / rank end
  end
  increment = wrk.format("POST", "/increment", { ["Content-Length"] = "0" })
  unused = wrk.format("GET", "/unused")
  reads = wrk.format("GET", "/read?id=%d")
  print("started")
  io.flush()
end

function request()
  if kind == "unused" then return unused end
  if kind == "increment" or (kind == "mixed" and math.random(10) == 1) then return increment end
  if kind == "every" then
    turn = turn + 1
    return string.format(reads, turn % count)
  end
  return string.format(reads, kind == "zipf" and popular() or math.random(count) - 1)
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format('{"requests":%d,"rate":%f,"p50":%f,"p99":%f,"failed":%d}\n', summary.requests,
    summary.requests / summary.duration * 1e6, latency:percentile(50) / 1000, latency:percentile(99) / 1000, e.connect + e.read + e.write + e.status))
end
