<suite name="combilog-profibus" version="1"
    summary="The COMBILOG 1022 in PROFIBUS">
  <clock speed="0"/>
  <bus name="bus">
    <pty/>
    <device name="a" model="combilog" address="1">
      <set property="binary_protocol" value="profibus"/>
      <channel number="1" kind="counter" store="true" average="running-sum" decimals="0"/>
      <channel number="2" kind="analog" store="true"/>
      <channel number="3" kind="setpoint"/>
      <set property="channel1" value="1"/>
    </device>
    <device name="b" model="combilog" address="12">
      <set property="binary_protocol" value="profibus"/>
      <channel number="2" kind="analog" store="true"/>
    </device>
  </bus>
  <master timeout="1s">
    {program} poll combilog --adapter --protocol profibus
    --timeout {timeout_ms}ms --retries {retries}
    --pty {port} --baud {baud} --format {databits}{parity}{stopbits}
  </master>
  <!-- Each has cases of its own, so that one fault does not fail all. -->
  <rule id="profibus.idle" enabled="false"/>

  <include file="combilog-cases.xml">
    <with name="clause" value="11.7"/>
  </include>

  <group id="frame-count" clause="DIN 19245-1"
      advice="Keep a bit for each slave, and turn it when its reply has come. After giving up,
        begin again with FCV clear.">
    <case id="new-request" seen="wire"
        requirement="The frame count bit changes with each new request.">
      <call name="channel3" value="0"/>
      <set device="a" property="channel3" value="1"/>
      <call name="channel3" value="1"/>
      <set device="a" property="channel3" value="2"/>
      <call name="channel3" value="2"/>
    </case>
    <case id="retry" seen="wire"
        requirement="The frame count bit stays for a retry, and no stored reply is taken for a new
          one.">
      <call name="channel3" value="0"/>
      <fault kind="silence" count="1"/>
      <call name="channel3" value="0" expect="either"/>
      <set device="a" property="channel3" value="5"/>
      <recover name="channel3" value="5"/>
    </case>
  </group>

  <group id="timing">
    <case id="pause" seen="wire" clause="COMBILOG 1022 manual, 11.5"
        requirement="The line is silent for T1 before each request."
        advice="Note the time of the reply's last byte, and wait from it.">
      <rule id="profibus.idle" enabled="true"/>
      <call name="channel3" value="0" times="6" pause="0s"/>
    </case>
  </group>
</suite>
