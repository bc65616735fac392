-- For wrk. Arguments: the kind of work, and a seed. The server chooses the keys.
local WRITES = { increment = "increment", update = "update", add = "add", edit = "edit", mixed = "increment", ["mixed-updates"] = "update" }
local read, write

function init(args)
  local kind = args[1]
  local mixed = kind:find("^mixed")
  math.randomseed(tonumber(args[2]))
  if WRITES[kind] then write = wrk.format("POST", "/" .. WRITES[kind], { ["Content-Length"] = "0" }) end
  if mixed or not write then read = wrk.format("GET", "/" .. (mixed and "read" or kind)) end
  print("started")
  io.flush()
end

function request()
  if write and (not read or math.random(10) == 1) then return write end
  return read
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format('{"requests":%d,"rate":%f,"p50":%f,"p99":%f,"failed":%d}\n', summary.requests,
    summary.requests / summary.duration * 1e6, latency:percentile(50) / 1000, latency:percentile(99) / 1000, e.connect + e.read + e.write + e.status))
end
