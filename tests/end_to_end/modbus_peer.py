"""Usage: modbus_peer.py master|slave rtu|ascii PORT. pymodbus at the other end of the CP 040."""

import sys

import pymodbus
from pymodbus.client import ModbusSerialClient
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server import StartSerialServer

role, framing, port = sys.argv[1:]
if hasattr(pymodbus, "FramerType"):
    framer = pymodbus.FramerType(framing)
else:
    from pymodbus import transaction
    framer = getattr(transaction, f"Modbus{framing.title()}Framer")

if role == "slave":
    # pymodbus counts its registers from 1.
    registers = ModbusSequentialDataBlock(1, [0x1234, 0x5678])
    context = ModbusServerContext(slaves={5: ModbusSlaveContext(hr=registers)}, single=False)
    StartSerialServer(context=context, port=port, framer=framer, baudrate=9600)
else:
    client = ModbusSerialClient(port=port, framer=framer, baudrate=9600, timeout=5)
    client.connect()
    assert not client.write_registers(0, [0x1234, 0x5678], slave=5).isError()
    assert client.read_holding_registers(0, count=2, slave=5).registers == [0x1234, 0x5678]
    assert client.read_input_registers(0, count=1, slave=5).registers == [0xA501]
    assert client.read_discrete_inputs(0, count=3, slave=5).bits[:3] == [True, False, True]
    assert not client.write_coils(32, [True, False, True], slave=5).isError()
    assert not client.write_coil(33, True, slave=5).isError()
    assert client.read_coils(32, count=4, slave=5).bits[:4] == [True, True, True, False]
    assert client.write_register(999, 1, slave=5).exception_code == 2
