<suite name="informator" version="1"
    summary="The Informator display">
  <clock speed="0"/>
  <bus name="bus">
    <pty/>
    <device name="a" model="informator" address="1"/>
    <device name="b" model="informator" address="12"/>
  </bus>
  <master timeout="2s">
    {program} poll informator --adapter --timeout {timeout_ms}ms --retries {retries}
    --pty {port} --baud {baud} --format {databits}{parity}{stopbits}
  </master>

  <include file="device-cases.xml">
    <with name="name" value="value"/>
    <with name="input" value="input_percent"/>
    <with name="first-in" value="12.34"/>
    <with name="first" value="1234"/>
    <with name="second-in" value="87.65"/>
    <with name="second" value="8765"/>
    <with name="clause" value="Informator interface manual, 2.2 and 4.0"/>
    <with name="timing-clause" value="Informator interface manual, 4.0"/>
  </include>

  <group id="decoding" clause="Informator interface manual, 3.0">
    <case id="negative"
        requirement="Values are in two's complement, and FFFFF with A is -1."
        advice="Extend the sign of the 20 bits, and tell errors by the N.">
      <set device="a" property="scale_display1" value="-19999"/>
      <call name="value" value="-19999"/>
      <set device="a" property="scale_display1" value="-1"/>
      <call name="value" value="-1"/>
    </case>
    <case id="large"
        requirement="A value beyond 16 bits is read."
        advice="Keep all five hex digits.">
      <set device="a" property="scale_display1" value="99999"/>
      <call name="value" value="99999"/>
    </case>
    <case id="write" clause="Informator interface manual, 2.3"
        requirement="A negative value is written as five capital hex digits."
        advice="Mask it to 20 bits.">
      <set device="a" property="scale_display1" value="-5000"/>
      <call op="set" name="limit1" value="-1234"/>
      <expect device="a" property="limit1" value="-1234"/>
    </case>
  </group>

  <group id="errors" clause="Informator interface manual, 3.1"
      advice="Look at the A or N before you take the data.">
    <case id="under-range"
        requirement="FFFFF with N is not shown as a value.">
      <set device="a" property="input_percent" value="-10"/>
      <call name="value" expect="error"/>
    </case>
    <case id="over-range"
        requirement="7FFFF is not shown as a value.">
      <set device="a" property="input_percent" value="110"/>
      <call name="value" expect="error"/>
    </case>
    <case id="sensor-break"
        requirement="7FFFE is not shown as a value.">
      <fault device="a" kind="wire-break"/>
      <call name="value" expect="error"/>
    </case>
    <case id="refused-write"
        requirement="A write that is answered with N has failed.">
      <call op="set" name="limit1" value="20000" expect="error"/>
    </case>
    <case id="other-address" clause="Informator interface manual, 2.2"
        requirement="A reply from another address is not taken."
        advice="Compare the address in each reply.">
      <fault kind="wrong-unit"/>
      <call name="value" expect="error"/>
    </case>
    <case id="other-parameter" clause="Informator interface manual, 2.2"
        requirement="A reply for another parameter is not taken."
        advice="Compare the letter in each reply.">
      <fault kind="wrong-function"/>
      <call name="value" expect="error"/>
    </case>
  </group>

  <group id="configuration" level="should"
      clause="Informator interface manual, parameters d and e"
      advice="Write 1 to d before, and 1 to e after, whatever has happened in between.">
    <case id="left-again"
        requirement="Configuration mode is entered for a write that needs it, and left again.">
      <call op="set" name="time_base" value="2"/>
      <expect device="a" property="time_base" value="hour"/>
      <wait device="a" property="configuring" value="false" within="3s"/>
    </case>
    <case id="left-after-a-failure"
        requirement="Configuration mode is left also when the reply to entering it is lost.">
      <fault kind="silence" function="d"/>
      <call op="set" name="time_base" value="2" expect="error"/>
      <wait device="a" property="configuring" value="false" within="3s"/>
    </case>
  </group>

  <group id="timing">
    <case id="retries" level="should" seen="wire" clause="Informator interface manual, 4.0"
        requirement="A request is repeated at most twice, each time after 2 s."
        advice="Set the timeout to 2 s, and the retries to 2.">
      <master timeout="2s" retries="2"/>
      <fault kind="silence"/>
      <call name="value" expect="error"/>
      <clear/>
      <call name="value" pause="0s" value="0"/>
    </case>
  </group>
</suite>
