<suite name="combilog-modbus" version="1"
    summary="The COMBILOG 1022 in Modbus RTU">
  <clock speed="0"/>
  <bus name="bus">
    <pty/>
    <device name="a" model="combilog" address="1">
      <set property="binary_protocol" value="modbus"/>
      <channel number="1" kind="counter" store="true" average="running-sum" decimals="0"/>
      <channel number="2" kind="analog" store="true"/>
      <channel number="3" kind="setpoint"/>
      <set property="channel1" value="1"/>
    </device>
    <device name="b" model="combilog" address="12">
      <set property="binary_protocol" value="modbus"/>
      <channel number="2" kind="analog" store="true"/>
    </device>
  </bus>
  <master timeout="1s">
    {program} poll combilog --adapter --protocol modbus
    --timeout {timeout_ms}ms --retries {retries}
    --pty {port} --baud {baud} --format {databits}{parity}{stopbits}
  </master>
  <!-- Each has cases of its own, so that one fault does not fail all. -->
  <rule id="modbus-rtu.silence" enabled="false"/>
  <rule id="modbus-rtu.fixed-silence" enabled="false"/>

  <include file="combilog-cases.xml">
    <with name="clause" value="11.8"/>
  </include>

  <group id="download" clause="COMBILOG 1022 manual, 11.8.2"
      advice="Reading 0x3001 moves the pointer. After a failure, see from 0x3000 whether it has
        moved.">
    <case id="whole"
        requirement="Every record is delivered once, in order."
        advice="Read 0x3001, then the values, for as long as 0x3000 is above 0.">
      <advance time="6min"/>
      <call op="download" values="60 120 180 240 300 360"/>
    </case>
    <case id="lost-reply" level="should"
        requirement="No record is lost with its reply.">
      <advance time="6min"/>
      <fault kind="silence" address="0x3001" nth="3"/>
      <call op="download" values="60 120 180 240 300 360"/>
    </case>
    <case id="lost-request" level="should"
        requirement="No record is doubled when a request is lost.">
      <advance time="6min"/>
      <fault kind="bus-break" address="0x3001" nth="3"/>
      <call op="download" values="60 120 180 240 300 360"/>
    </case>
  </group>

  <group id="timing">
    <case id="pause" seen="wire" clause="COMBILOG 1022 manual, 11.5"
        requirement="The line is silent for T1 before each request."
        advice="Note the time of the reply's last byte, and wait from it.">
      <rule id="modbus-rtu.silence" enabled="true"/>
      <call name="channel3" value="0" times="6" pause="0s"/>
    </case>
  </group>
</suite>
