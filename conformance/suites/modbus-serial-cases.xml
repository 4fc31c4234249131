<!-- For Modbus RTU and Modbus ASCII. -->
<cases version="1">
  <group id="checksum" seen="value" clause="Modbus over Serial Line V1.02, 2.6.2"
      advice="Compute the checksum of every reply, and compare all of it.">
    <case id="changed-data"
        requirement="Changed data under the old checksum is not taken.">
      <call/>
      <fault count="1" kind="bad-checksum" part="data"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="first-half"
        requirement="A reply is not taken if the first half of its checksum is wrong.">
      <call/>
      <fault count="1" kind="bad-checksum" part="first"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="last-half"
        requirement="A reply is not taken if the last half of its checksum is wrong.">
      <call/>
      <fault count="1" kind="bad-checksum" part="last"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="write" seen="adapter"
        requirement="A write is not confirmed by a reply with a bad checksum.">
      <call op="write"/>
      <fault count="1" kind="bad-checksum"/>
      <call op="write" expect="either"/>
      <recover op="write"/>
    </case>
    <case id="other-tables" seen="adapter"
        requirement="Coils, discrete inputs and input registers with a bad checksum are not taken.">
      <fault count="1" kind="bad-checksum"/>
      <call function="1" expect="either"/>
      <recover function="1"/>
      <fault count="1" kind="bad-checksum"/>
      <call function="2" expect="either"/>
      <recover function="2"/>
      <fault count="1" kind="bad-checksum"/>
      <call function="4" expect="either"/>
      <recover function="4"/>
    </case>
    <case id="collision"
        requirement="Two replies that garble each other are not taken.">
      <call/>
      <fault count="1" kind="collision"/>
      <call expect="either"/>
      <recover/>
    </case>
  </group>

  <group id="foreign">
    <case id="unit" seen="value" clause="Modbus over Serial Line V1.02, 2.4.1"
        requirement="A reply from another unit is not taken."
        advice="Compare the reply's unit with the request's.">
      <call/>
      <fault count="1" kind="wrong-unit"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="unit-confirms" clause="Modbus over Serial Line V1.02, 2.4.1"
        requirement="A write is not confirmed by another unit."
        advice="Compare the reply's unit with the request's.">
      <fault count="1" kind="wrong-unit"/>
      <call op="write" expect="either"/>
      <recover op="write"/>
    </case>
    <case id="then-the-right-one" level="should" clause="Modbus over Serial Line V1.02, 2.4.1"
        requirement="After a reply from another unit, the timeout keeps running."
        advice="Drop the frame and go on waiting.">
      <call/>
      <fault kind="stranger" count="1"/>
      <call requests="1"/>
      <recover/>
    </case>
  </group>

  <group id="echo" seen="value" clause="Modbus over Serial Line V1.02, 2.4.1"
      advice="Check each frame against the request, and drop all input before the next request.">
    <case id="joined"
        requirement="The request's echo, joined to the reply, is not taken for it.">
      <call/>
      <fault count="1" kind="echo"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="in-one-piece" paced="false" seen="adapter"
        requirement="The request's echo, in one piece with the reply, is not taken for it.">
      <call count="1" address="0"/>
      <fault count="1" kind="echo"/>
      <call count="1" address="0" expect="either"/>
      <recover count="1" address="0"/>
    </case>
    <case id="apart"
        requirement="The request's echo, some time before the reply, is not taken for it.">
      <call/>
      <fault count="1" kind="echo" pause="20ms"/>
      <call expect="either"/>
      <recover/>
    </case>
  </group>

  <group id="recovery" seen="value" clause="Modbus over Serial Line V1.02, 2.4.1 and 2.6"
      advice="After any error, empty the buffer and start the parser anew.">
    <case id="noise-burst"
        requirement="Right values follow a burst of noise.">
      <call/>
      <fault count="1" kind="noise" length="100"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="endless-noise" seen="adapter"
        requirement="Noise without end gives an error, and right values follow it."
        advice="Bound the whole wait, not only that for the next byte.">
      <call/>
      <fault kind="noise"/>
      <call expect="error"/>
      <recover/>
    </case>
    <case id="port-vanishes" level="should" clause="Common practice with USB adapters"
        requirement="A port that has vanished is opened again when it is back."
        advice="After an I/O error, close the port, and open it by its name before the next
          request.">
      <bus><pty link="tty"/><device model="{model}"/></bus>
      <call/>
      <fault kind="unplug"/>
      <call expect="error"/>
      <recover/>
    </case>
  </group>

  <group id="split">
    <case id="usb-adapter" level="should" seen="value" clause="Common practice with USB adapters"
        requirement="A reply that comes in pieces 16 ms apart is read."
        advice="Read until the length that the byte count gives; do not take a pause for the end.">
      <call/>
      <fault kind="split" size="4" pause="16ms"/>
      <call count="4" times="2"/>
    </case>
  </group>

  <group id="broadcast" clause="Modbus over Serial Line V1.02, 2.4.1">
    <case id="not-awaited"
        requirement="A broadcast is sent once, and succeeds with no reply."
        advice="For unit 0, wait the turnaround delay, and then report success.">
      <call op="write" unit="0" requests="1"/>
      <recover/>
    </case>
    <case id="turnaround" level="should"
        requirement="After a broadcast, the devices get 100 ms or more to carry it out."
        advice="Wait 100 to 200 ms before the next request.">
      <set device="unit1" property="reply_delay" value="80ms"/>
      <call/>
      <call op="write" unit="0" expect="either"/>
      <call pause="0s" requests="1"/>
    </case>
    <case id="no-read" clause="Modbus over Serial Line V1.02, 2.1"
        requirement="No read is sent to unit 0."
        advice="Refuse it before anything is sent.">
      <call unit="0" expect="either"/>
    </case>
    <case id="reserved-unit" clause="Modbus over Serial Line V1.02, 2.2"
        requirement="No request is sent to a unit above 247."
        advice="Refuse it before anything is sent.">
      <call unit="248" expect="either"/>
    </case>
  </group>

  <group id="timeout">
    <case id="one-at-a-time" seen="wire" clause="Modbus over Serial Line V1.02, 2.4.1"
        requirement="Of several reads that are asked for at once, each waits for the reply to the
          last."
        advice="Send from one queue for each bus.">
      <call/>
      <fault kind="delay" delay="{timeout*0.2}"/>
      <call times="3" together="true"/>
    </case>
  </group>
</cases>
