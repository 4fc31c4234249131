<!-- For any device. When {input} is {first-in}, the value {name} reads {first}; and so on. -->
<cases version="1">
  <group id="read" clause="{clause}">
    <case id="changing" seen="wire"
        requirement="Each read gives the value of that moment."
        advice="Ask the device each time, and decode as its manual says.">
      <set device="a" property="{input}" value="{first-in}"/>
      <advance time="1s"/>
      <call name="{name}" value="{first}"/>
      <set device="a" property="{input}" value="{second-in}"/>
      <advance time="1s"/>
      <call name="{name}" value="{second}"/>
    </case>
    <case id="second-device"
        requirement="A device at address 12 is told from one at 1."
        advice="Spell the address as the manual does, and keep nothing of one device for another.">
      <set device="a" property="{input}" value="{first-in}"/>
      <advance time="1s"/>
      <set device="b" property="{input}" value="{second-in}"/>
      <advance time="1s"/>
      <call name="{name}" value="{first}"/>
      <call name="{name}" value="{second}" unit="12"/>
      <call name="{name}" value="{first}"/>
    </case>
  </group>

  <group id="line" clause="{clause}"
      advice="Drop all input before each request, and take only a whole reply that fits it.">
    <case id="lost-reply" seen="wire"
        requirement="A silent device gives an error, not its last value."
        advice="Report each read that has failed.">
      <set device="a" property="{input}" value="{first-in}"/>
      <advance time="1s"/>
      <call name="{name}" value="{first}"/>
      <fault kind="silence"/>
      <call name="{name}" expect="error" requests="11"/>
      <set device="a" property="{input}" value="{second-in}"/>
      <advance time="1s"/>
      <recover name="{name}" value="{second}"/>
    </case>
    <case id="truncated" seen="wire"
        requirement="A reply that breaks off is not taken, and right values follow.">
      <set device="a" property="{input}" value="{first-in}"/>
      <advance time="1s"/>
      <call name="{name}" value="{first}"/>
      <fault kind="truncate"/>
      <call name="{name}" expect="error"/>
      <set device="a" property="{input}" value="{second-in}"/>
      <advance time="1s"/>
      <recover name="{name}" value="{second}"/>
    </case>
    <case id="late-reply"
        requirement="A reply that comes after the timeout is not taken for the next one.">
      <set device="a" property="{input}" value="{first-in}"/>
      <advance time="1s"/>
      <call name="{name}" value="{first}"/>
      <fault kind="withhold"/>
      <call name="{name}" expect="error"/>
      <clear/>
      <set device="a" property="{input}" value="{second-in}"/>
      <advance time="1s"/>
      <call name="{name}" value="{second}" expect="either"/>
      <recover name="{name}" value="{second}"/>
    </case>
    <case id="stray-byte" seen="wire"
        requirement="Right values follow a stray byte before a reply.">
      <set device="a" property="{input}" value="{first-in}"/>
      <advance time="1s"/>
      <call name="{name}" value="{first}"/>
      <fault kind="stray-bytes" bytes="FF" count="1"/>
      <call name="{name}" value="{first}" expect="either"/>
      <set device="a" property="{input}" value="{second-in}"/>
      <advance time="1s"/>
      <recover name="{name}" value="{second}"/>
    </case>
    <case id="usb-adapter" level="should" clause="Common practice with USB adapters"
        requirement="A reply that comes in pieces 16 ms apart is read."
        advice="Read until the frame is complete; do not take a pause for its end.">
      <set device="a" property="{input}" value="{first-in}"/>
      <advance time="1s"/>
      <fault kind="split" size="4" pause="16ms"/>
      <call name="{name}" value="{first}"/>
    </case>
  </group>

  <group id="timing">
    <case id="slowest" seen="wire" clause="{timing-clause}"
        requirement="The slowest reply that the manual allows is waited for."
        advice="Take the timeout from the manual.">
      <set device="a" property="{input}" value="{first-in}"/>
      <advance time="1s"/>
      <fault kind="slowest"/>
      <call name="{name}" value="{first}" times="2"/>
    </case>
  </group>
</cases>
