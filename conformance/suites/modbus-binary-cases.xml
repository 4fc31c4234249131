<!-- For Modbus RTU and Modbus TCP. -->
<cases version="1">
  <group id="data" seen="value" clause="Modbus Application Protocol V1.1b3, 4.2"
      advice="Find the end of a frame from its function and byte count, not from its content.">
    <case id="zero-checksum"
        requirement="Data that makes the CRC 0 is read.">
      <fault kind="tricky-data" pattern="zero-checksum"/>
      <call times="2"/>
    </case>
    <case id="running-checksum"
        requirement="Data that looks like the CRC of what came before it is read.">
      <fault kind="tricky-data" pattern="running-checksum"/>
      <call count="4" times="2"/>
    </case>
    <case id="delimiters"
        requirement="Line ends, XON and XOFF in the data and the CRC are read."
        advice="Open the port raw, with no flow control and no change of line ends.">
      <fault kind="tricky-data" pattern="delimiters"/>
      <call count="6" times="2"/>
    </case>
    <case id="all-bytes"
        requirement="All 256 byte values are read."
        advice="Open the port raw, with 8 bits, and keep the data as bytes.">
      <fault kind="tricky-data" pattern="all-bytes"/>
      <call count="32" times="4"/>
    </case>
  </group>
</cases>
