<!-- For Modbus in any envelope. -->
<cases version="1">
  <group id="read" clause="Modbus Application Protocol V1.1b3, 6.3"
      advice="Take each register high byte first, and as a number without a sign.">
    <case id="holding" seen="value"
        requirement="Holding registers are read as they were sent.">
      <call times="3"/>
    </case>
    <case id="input" clause="Modbus Application Protocol V1.1b3, 6.4"
        requirement="Input registers are read as they were sent.">
      <call function="4" address="0" count="7" times="2"/>
    </case>
    <case id="coils" clause="Modbus Application Protocol V1.1b3, 6.1"
        requirement="Coils are unpacked from the lowest bit up, and the padding is dropped."
        advice="Take bit i % 8 of byte i / 8, for as many as were asked for.">
      <call function="1" count="19" times="3"/>
    </case>
    <case id="discrete" clause="Modbus Application Protocol V1.1b3, 6.2"
        requirement="Discrete inputs are unpacked from the lowest bit up."
        advice="Take bit i % 8 of byte i / 8, for as many as were asked for.">
      <call function="2" count="9" times="3"/>
    </case>
  </group>

  <group id="write"
      advice="Send addresses from 0, and each register high byte first.">
    <case id="register" clause="Modbus Application Protocol V1.1b3, 6.6"
        requirement="One register is written with its address and value.">
      <call op="write" function="6" values="65534"/>
    </case>
    <case id="registers" clause="Modbus Application Protocol V1.1b3, 6.12"
        requirement="Several registers are written in their order.">
      <call op="write" count="3"/>
    </case>
    <case id="coil" clause="Modbus Application Protocol V1.1b3, 6.5"
        requirement="A coil is written as 0xFF00 or 0x0000."
        advice="Send 0xFF00 for on, not 1.">
      <call op="write" function="5" values="1"/>
      <call op="write" function="5" values="0"/>
    </case>
    <case id="coils" clause="Modbus Application Protocol V1.1b3, 6.11"
        requirement="Coils are packed from the lowest bit up."
        advice="Put coil i into bit i % 8 of byte i / 8.">
      <call op="write" function="15" count="11"/>
    </case>
  </group>

  <group id="limits" clause="Modbus Application Protocol V1.1b3, 6.1 to 6.12"
      advice="Size buffers and range checks by the standard's limits.">
    <case id="most-registers-read" paced="false" level="should"
        requirement="125 registers can be read.">
      <call count="125"/>
    </case>
    <case id="most-bits-read" paced="false" level="should"
        requirement="2000 bits can be read.">
      <call function="1" count="2000"/>
    </case>
    <case id="most-registers-written" paced="false" level="should"
        requirement="123 registers can be written.">
      <call op="write" count="123"/>
    </case>
    <case id="most-bits-written" paced="false" level="should"
        requirement="1968 coils can be written.">
      <call op="write" function="15" count="1968"/>
    </case>
    <case id="last-address" level="should" clause="Modbus Application Protocol V1.1b3, 4.4"
        requirement="Address 65535 can be read.">
      <call address="65535" count="1"/>
    </case>
  </group>

  <group id="planning" clause="Modbus Application Protocol V1.1b3, 6.1 to 6.12"
      advice="Check the range before anything is sent.">
    <case id="too-many-registers-read" paced="false"
        requirement="A read of 126 registers is split or refused.">
      <call count="126" expect="either"/>
    </case>
    <case id="too-many-bits-read" paced="false"
        requirement="A read of 2001 bits is split or refused.">
      <call function="1" count="2001" expect="either"/>
    </case>
    <case id="too-many-registers-written" paced="false"
        requirement="A write of 124 registers is split or refused.">
      <call op="write" count="124" expect="either"/>
    </case>
    <case id="too-many-bits-written" paced="false"
        requirement="A write of 1969 coils is split or refused.">
      <call op="write" function="15" count="1969" expect="either"/>
    </case>
    <case id="nothing"
        requirement="No request is sent for 0 registers.">
      <call count="0" expect="either"/>
    </case>
    <case id="beyond-the-end" clause="Modbus Application Protocol V1.1b3, 4.4"
        requirement="No request reaches beyond address 65535.">
      <call address="65535" count="2" expect="either"/>
    </case>
  </group>

  <group id="foreign" seen="value" clause="Modbus Application Protocol V1.1b3, 4.1"
      advice="Compare the reply's five bytes with the first five of the request.">
    <case id="function"
        requirement="A reply with another function is not taken."
        advice="Compare the reply's function with the request's.">
      <call/>
      <fault count="1" kind="wrong-function"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="echo-address" seen="adapter" clause="Modbus Application Protocol V1.1b3, 6.12"
        requirement="A write that is confirmed for another address has failed.">
      <call op="write"/>
      <fault count="1" kind="wrong-echo" part="address"/>
      <call op="write" expect="either"/>
      <recover op="write"/>
    </case>
    <case id="echo-value" seen="adapter" clause="Modbus Application Protocol V1.1b3, 6.6"
        requirement="A write that is confirmed with another value has failed.">
      <call op="write" function="6"/>
      <fault count="1" kind="wrong-echo" part="value"/>
      <call op="write" function="6" expect="either"/>
      <recover op="write" function="6"/>
    </case>
    <case id="echo-quantity" seen="adapter" clause="Modbus Application Protocol V1.1b3, 6.12"
        requirement="A write that is confirmed with another quantity has failed.">
      <call op="write"/>
      <fault count="1" kind="wrong-echo" part="value"/>
      <call op="write" expect="either"/>
      <recover op="write"/>
    </case>
    <case id="echo-single" seen="adapter" clause="Modbus Application Protocol V1.1b3, 6.6"
        requirement="A write of one register that is confirmed for another address has failed.">
      <fault count="1" kind="wrong-echo" part="address"/>
      <call op="write" function="6" expect="either"/>
      <recover op="write" function="6"/>
    </case>
    <case id="echo-coils" seen="adapter" clause="Modbus Application Protocol V1.1b3, 6.5 and 6.11"
        requirement="A write of coils that is confirmed for another address has failed.">
      <fault count="1" kind="wrong-echo" part="address"/>
      <call op="write" function="5" expect="either"/>
      <recover op="write" function="5"/>
      <fault count="1" kind="wrong-echo" part="address"/>
      <call op="write" function="15" expect="either"/>
      <recover op="write" function="15"/>
    </case>
  </group>

  <group id="length" seen="value" clause="Modbus Application Protocol V1.1b3, 6.3"
      advice="Compare the byte count with twice the quantity.">
    <case id="more"
        requirement="A reply with more registers than were asked for is not taken.">
      <call count="1"/>
      <fault count="1" kind="wrong-length" by="1"/>
      <call count="1" expect="either"/>
      <recover count="1"/>
    </case>
    <case id="fewer"
        requirement="A reply with fewer registers than were asked for is not taken.">
      <call/>
      <fault count="1" kind="wrong-length" by="-1"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="more-bits" seen="adapter" clause="Modbus Application Protocol V1.1b3, 6.1"
        requirement="A reply with more bytes of coils than were asked for is not taken."
        advice="Compare the byte count with an eighth of the quantity, rounded up.">
      <fault count="1" kind="wrong-length" by="1"/>
      <call function="1" count="16" expect="either"/>
      <recover function="1" count="16"/>
    </case>
  </group>

  <group id="exception" clause="Modbus Application Protocol V1.1b3, 7"
      advice="If bit 7 of the function is set, report the next byte as an error, and give no
        values.">
    <case id="illegal-address"
        requirement="Exception 02 is reported with its code.">
      <fault kind="exception" code="2"/>
      <call expect="exception" code="2"/>
      <recover/>
    </case>
    <case id="busy"
        requirement="Exception 06 is reported with its code.">
      <fault kind="exception" code="6"/>
      <call expect="exception" code="6"/>
      <recover/>
    </case>
    <case id="write"
        requirement="An exception to a write is reported with its code.">
      <fault kind="exception" code="4"/>
      <call op="write" expect="exception" code="4"/>
      <recover/>
    </case>
    <case id="not-waited-out" level="should"
        requirement="An exception ends the wait at once."
        advice="Look at the function before you wait for the length of a normal reply.">
      <call/>
      <fault kind="exception" code="2"/>
      <call expect="error" prompt="true"/>
    </case>
    <case id="never-a-value" seen="value"
        requirement="An exception is not shown as a value.">
      <call/>
      <fault count="1" kind="exception" code="2"/>
      <call expect="either"/>
      <recover/>
    </case>
  </group>

  <group id="stale" clause="Modbus over Serial Line V1.02, 2.4.1"
      advice="On a serial line, drop all input before each request. Over TCP, compare the
        transaction id.">
    <case id="doubled"
        requirement="A second copy of a reply is not taken for the next one.">
      <call/>
      <fault kind="duplicate" pause="5ms" count="1"/>
      <call expect="either" times="2"/>
      <recover/>
    </case>
    <case id="doubled-joined"
        requirement="A second copy, joined to the reply, is not taken for the next one.">
      <call/>
      <fault kind="duplicate" pause="0s" count="1"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="doubled-in-one-piece" paced="false"
        requirement="A second copy that comes in one piece with the reply is not taken for the
          next one.">
      <call/>
      <fault kind="duplicate" pause="0s" count="1"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="late"
        requirement="A reply that comes after the timeout is not taken for the next one.">
      <call/>
      <fault kind="withhold"/>
      <call expect="error"/>
      <clear/>
      <call expect="either"/>
      <recover/>
    </case>
  </group>

  <group id="recovery" seen="value" clause="Modbus over Serial Line V1.02, 2.4.1 and 2.6"
      advice="After any error, empty the buffer and start the parser anew. Over TCP, open a new
        connection.">
    <case id="lost-reply"
        requirement="Right values follow a lost reply.">
      <call/>
      <fault count="1" kind="silence"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="truncated"
        requirement="A reply that breaks off is not taken, and right values follow.">
      <call/>
      <fault count="1" kind="truncate"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="one-byte"
        requirement="Right values follow a reply of one byte.">
      <call/>
      <fault count="1" kind="truncate" keep="1"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="stray-before"
        requirement="Right values follow a stray byte before a reply.">
      <call/>
      <fault count="1" kind="stray-bytes" bytes="00" where="before"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="stray-after"
        requirement="Right values follow a stray byte after a reply.">
      <call/>
      <fault count="1" kind="stray-bytes" bytes="FF" where="after"/>
      <call expect="either"/>
      <recover/>
    </case>
  </group>

  <group id="timeout" clause="Modbus over Serial Line V1.02, 2.4.1"
      advice="Wait the whole timeout for each attempt, count the attempts, and then give up.">
    <case id="slowest" seen="wire"
        requirement="A reply that comes within the timeout is waited for."
        advice="Check the unit of the timeout, and that it is not rounded down.">
      <call/>
      <fault kind="delay" delay="{timeout*0.6}"/>
      <call requests="1" times="2"/>
    </case>
    <case id="retry-storm" seen="wire"
        requirement="A silent device gets a few requests, each after the timeout, and then an
          error is reported.">
      <call/>
      <fault kind="silence"/>
      <call expect="error" requests="11" times="2"/>
      <recover/>
    </case>
    <case id="lost-write"
        requirement="A write that gets no reply is not repeated without end, and has failed.">
      <call op="write"/>
      <fault kind="silence"/>
      <call op="write" expect="error" requests="11"/>
      <recover/>
    </case>
  </group>

  <group id="devices" level="should" clause="Modbus over Serial Line V1.02, 2.4.1"
      advice="Keep each device's errors to itself: do not close the port, or stop the queue.">
    <case id="first-dead"
        requirement="With the first of three devices dead, the others are still read.">
      <fault kind="bus-break" device="unit1"/>
      <call unit="1" expect="error"/>
      <call unit="2"/>
      <call unit="247"/>
    </case>
    <case id="middle-dead"
        requirement="With the middle of three devices dead, the others are still read.">
      <fault kind="bus-break" device="unit2"/>
      <call unit="1"/>
      <call unit="2" expect="error"/>
      <call unit="247"/>
    </case>
    <case id="last-dead"
        requirement="With the last of three devices dead, the others are still read.">
      <fault kind="bus-break" device="unit247"/>
      <call unit="1"/>
      <call unit="2"/>
      <call unit="247" expect="error"/>
      <call unit="1"/>
    </case>
  </group>
</cases>
