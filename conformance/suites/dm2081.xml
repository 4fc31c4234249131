<suite name="dm2081" version="1"
    summary="The DM2081.1 current monitor">
  <clock speed="0"/>
  <bus name="bus">
    <pty/>
    <device name="a" model="dm2081" address="1">
      <set property="enabled1" value="true"/>
    </device>
    <device name="b" model="dm2081" address="12">
      <set property="enabled1" value="true"/>
    </device>
  </bus>
  <master timeout="500ms">
    {program} poll dm2081 --adapter --timeout {timeout_ms}ms --retries {retries}
    --pty {port} --baud {baud} --format {databits}{parity}{stopbits}
  </master>

  <include file="checksum-cases.xml">
    <with name="name" value="current1"/>
    <with name="input" value="current1"/>
    <with name="first-in" value="420"/>
    <with name="first" value="420"/>
    <with name="second-in" value="777"/>
    <with name="second" value="777"/>
    <with name="clause" value="DM2081.1 manual, 12.4 to 12.6"/>
    <with name="timing-clause" value="DM2081.1 manual, 12.5"/>
  </include>

  <group id="decoding">
    <case id="hours" clause="DM2081.1 manual, 13.4"
        requirement="A word is read low byte first, with no sign, for the right channel."
        advice="Channels count from 0 on the bus.">
      <set device="a" property="hours3" value="40000"/>
      <call name="hours3" value="40000"/>
    </case>
    <case id="start-byte-in-data" clause="DM2081.1 manual, 12.4"
        requirement="A byte 0x40 in the data does not begin a frame."
        advice="Find the end of a frame from its length.">
      <set device="a" property="hours1" value="16448"/>
      <call name="hours1" value="16448"/>
    </case>
    <case id="supply" clause="DM2081.1 manual, 13.19"
        requirement="The supply is read in tenths of a volt."
        advice="Divide by 10.">
      <set device="a" property="supply" value="26.3"/>
      <call name="supply" value="26.3"/>
    </case>
    <case id="write" clause="DM2081.1 manual, 13.9"
        requirement="A word is written low byte first."
        advice="Send the channel, then the low byte, then the high one.">
      <call op="set" name="threshold2" value="515"/>
      <expect device="a" property="threshold2" value="515"/>
    </case>
  </group>

  <group id="errors" clause="DM2081.1 manual, 12.4"
      advice="Compare the reply's sender and command with the request.">
    <case id="other-module"
        requirement="A reply from another module is not taken.">
      <fault kind="wrong-unit"/>
      <call name="current1" expect="error"/>
    </case>
    <case id="other-command"
        requirement="A reply to another command is not taken.">
      <fault kind="wrong-function"/>
      <call name="current1" expect="error"/>
    </case>
    <case id="lost-write"
        requirement="A write that gets no reply has failed."
        advice="Wait for the reply to each write.">
      <fault kind="bus-break" device="a"/>
      <call op="set" name="threshold2" value="515" expect="error"/>
    </case>
  </group>
</suite>
