<!-- For the COMBILOG in any protocol. {clause} is where its manual describes that. -->
<cases version="1">
  <include file="checksum-cases.xml">
    <with name="name" value="channel2"/>
    <with name="input" value="channel2"/>
    <with name="first-in" value="50.31"/>
    <with name="first" value="50.31"/>
    <with name="second-in" value="-7.25"/>
    <with name="second" value="-7.25"/>
    <with name="clause" value="COMBILOG 1022 manual, {clause}"/>
    <with name="timing-clause" value="COMBILOG 1022 manual, 11.5"/>
  </include>

  <group id="channels">
    <case id="write" clause="COMBILOG 1022 manual, {clause}"
        requirement="A set point is written with its sign and decimals."
        advice="Use the channel's format.">
      <call op="set" name="channel3" value="-12.5"/>
      <expect device="a" property="channel3_value" value="-12.5"/>
    </case>
    <case id="refused-write" clause="COMBILOG 1022 manual, {clause}"
        requirement="A write to an input has failed."
        advice="Check the reply to each write.">
      <call op="set" name="channel2" value="1" expect="error"/>
    </case>
    <case id="wire-break" clause="COMBILOG 1022 manual, 5.9"
        requirement="The held value of a broken channel is not shown as a value."
        advice="Read the status with each value, and look at the channel's bit.">
      <set device="a" property="channel2" value="20"/>
      <advance time="1s"/>
      <call name="channel2" value="20"/>
      <fault device="a" kind="wire-break" channel="2"/>
      <advance time="1s"/>
      <call name="channel2" expect="error"/>
    </case>
  </group>
</cases>
