-- Wireshark dissector for Siemens 3964 and 3964R, in captures written by `si2emu --pcap`.
-- It relies on what those give it: each packet is one control character, or one whole block.
--
--   tshark -X lua_script:3964r.lua -r capture.pcap

local STX, ETX, DLE, NAK = 0x02, 0x03, 0x10, 0x15
local control_names = { [STX] = "STX", [DLE] = "DLE", [NAK] = "NAK" }

local protocol = Proto("s3964r", "Siemens 3964(R)")
local fields = {
  control = ProtoField.uint8("s3964r.control", "Control character", base.HEX, control_names),
  data = ProtoField.bytes("s3964r.data", "Data"),
  length = ProtoField.uint16("s3964r.length", "Length"),
  bcc = ProtoField.uint8("s3964r.bcc", "BCC", base.HEX),
  bcc_ok = ProtoField.bool("s3964r.bcc_ok", "BCC is right"),
  rk512 = ProtoField.string("s3964r.rk512", "RK512"),
}
protocol.fields = fields
local damaged = ProtoExpert.new("s3964r.damaged", "Damaged block", expert.group.MALFORMED,
                                expert.severity.ERROR)
protocol.experts = { damaged }

-- Gives the data, the offset behind DLE ETX if there is one, the BCC so far, and any problem.
local function read_block(bytes)
  local data, bcc, after_dle, problem = {}, 0, false, nil
  for offset = 0, bytes:len() - 1 do
    local value = bytes:get_index(offset)
    bcc = bit.bxor(bcc, value)
    if after_dle and value == ETX then
      return data, offset + 1, bcc, problem
    end
    if after_dle and value ~= DLE then
      problem = "lone DLE"
    end
    after_dle = not after_dle and value == DLE
    if not after_dle then
      data[#data + 1] = string.char(value)
    end
  end
  return data, nil, bcc, "no DLE ETX"
end

local rk512_commands = { A = "SEND", O = "SEND", E = "FETCH" }
local rk512_areas = {
  D = "DB", X = "DX", E = "EB", A = "AB", M = "MB", T = "T", Z = "Z",
  P = "PB", Q = "QB", B = "BS", S = "address ",
}

-- Gives a name such as "FETCH DB5.DW1-2", or nil if the data has no RK512 header.
local function name_rk512(data)
  local first, second, third, fourth, high, low, length_high, length_low = data:byte(1, 8)
  if #data < 4 or (first ~= 0x00 and first ~= 0xFF) or second ~= 0 then
    return nil
  elseif third == 0 then
    return fourth == 0 and "reaction" or string.format("refused with %02XH", fourth)
  end
  local command, area = rk512_commands[data:sub(3, 3)], rk512_areas[data:sub(4, 4)]
  if not command or not area or (first == 0x00 and #data < 10) then
    return nil
  elseif first == 0xFF then
    return command .. ", continued"
  end
  local start, count = high * 256 + low, length_high * 256 + length_low
  if command == "SEND" or area == "DB" or area == "DX" then
    if area:match("^[EAMPQ]B") then
      count = math.ceil(count / 2)
    end
    local is_dx = area == "DX" or data:sub(3, 3) == "O"
    area, start = string.format("%s%d.DW", is_dx and "DX" or "DB", high), low
  end
  local last = count > 1 and string.format("-%d", start + count - 1) or ""
  return string.format("%s %s%d%s", command, area, start, last)
end

local function dissect_block(buffer, tree)
  local data, block_end, bcc, problem = read_block(buffer:bytes())
  local summary = string.format("Block of %d byte%s", #data, #data == 1 and "" or "s")
  tree:add(fields.length, #data):set_generated()
  if #data > 0 then
    tree:add(fields.data, ByteArray.new(table.concat(data), true):tvb("Data")())
  end
  if block_end and block_end < buffer:len() then
    local is_right = buffer(block_end, 1):uint() == bcc
    tree:add(fields.bcc, buffer(block_end, 1))
    tree:add(fields.bcc_ok, is_right):set_generated()
    problem = problem or (not is_right and "BCC wrong") or nil
    summary = summary .. (is_right and ", BCC right" or "")
  end
  local job = not problem and name_rk512(table.concat(data))
  if job then
    tree:add(fields.rk512, job):set_generated()
    summary = summary .. ", " .. job
  end
  if problem then
    tree:add_proto_expert_info(damaged, problem)
    summary = summary .. ", " .. problem
  end
  return summary
end

-- RTAC serial has no default for its payload, so this takes what no other dissector was chosen for.
local rtac_event = Field.new("rtacser.eventtype")
local undissected = Field.new("data.data")

-- A capture does not name its protocol, so the handshake must tell 3964(R) from all else.
local is_3964 = {}
local has_seen_start, has_seen_go_ahead, previous

function protocol.init()
  is_3964, has_seen_start, has_seen_go_ahead, previous = {}, false, false, nil
end

local function follow_handshake(bytes)
  local value = bytes:len() == 1 and bytes:get_index(0) or nil
  has_seen_start = has_seen_start or value == STX
  has_seen_go_ahead = has_seen_go_ahead or (previous == STX and value == DLE)
  previous = value
  return has_seen_go_ahead or (has_seen_start and control_names[value] ~= nil)
end

function protocol.dissector(_, packet, root)
  if not rtac_event() or not undissected() then
    return
  end
  local buffer = undissected().range:tvb()
  if is_3964[packet.number] == nil then
    is_3964[packet.number] = follow_handshake(buffer:bytes())
  end
  if not is_3964[packet.number] then
    return
  end
  local tree = root:add(protocol, buffer())
  local summary = buffer:len() == 1 and control_names[buffer(0, 1):uint()]
  if summary then
    tree:add(fields.control, buffer(0, 1))
  else
    summary = dissect_block(buffer, tree)
  end
  packet.cols.protocol = "3964R"
  packet.cols.info:append("  " .. summary)
end

register_postdissector(protocol)
