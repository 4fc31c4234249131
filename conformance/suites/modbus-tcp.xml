<suite name="modbus-tcp" version="1"
    summary="Modbus TCP">
  <bus name="bus" baud="115200">
    <tcp/>
    <device name="unit1" model="probe" address="1"/>
    <device name="unit2" model="probe" address="2"/>
    <device name="unit247" model="probe" address="247"/>
  </bus>
  <master timeout="500ms">
    {program} poll probe --adapter --timeout {timeout_ms}ms --retries {retries}
    --tcp {host}:{tcp_port}
  </master>

  <include file="modbus-cases.xml"/>
  <include file="modbus-binary-cases.xml"/>

  <group id="foreign">
    <case id="unit" level="should" clause="Modbus Messaging on TCP/IP V1.0b, 4.4.1"
        requirement="A reply that a gateway gives for another unit is not taken."
        advice="Compare the reply's unit with the request's, unless that is 255.">
      <call/>
      <fault kind="wrong-unit"/>
      <call expect="error"/>
      <recover/>
    </case>
  </group>

  <group id="transaction" clause="Modbus Messaging on TCP/IP V1.0b, 4.4.1"
      advice="Drop each reply whose id is not that of a pending request, and go on reading.">
    <case id="unknown-id" seen="value"
        requirement="A reply with an unknown transaction id is not taken.">
      <call/>
      <fault count="1" kind="wrong-transaction"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="then-the-right-one" level="should"
        requirement="After a reply with an unknown id, the right one is still waited for.">
      <call/>
      <fault kind="stranger" count="1"/>
      <call requests="1"/>
      <recover/>
    </case>
    <case id="two-in-a-segment" seen="value"
        requirement="A late reply that comes joined to the next one is not taken for it.">
      <call/>
      <fault kind="hold-back" count="1"/>
      <call expect="either" times="2"/>
      <recover/>
    </case>
    <case id="pending" seen="wire" clause="Modbus Messaging on TCP/IP V1.0b, 4.2.1"
        requirement="Requests that are pending together have different ids, and each gets its own
          reply."
        advice="Count the id up for each request.">
      <call/>
      <fault kind="delay" delay="{timeout*0.1}"/>
      <call times="3" together="true"/>
    </case>
  </group>

  <group id="stream" seen="value" clause="Modbus Messaging on TCP/IP V1.0b, 3.1.3"
      advice="Read the header, then as many bytes as its length says, however they come. If they
        do not fit the function, open a new connection.">
    <case id="split-anywhere"
        requirement="A reply is read wherever it is cut in two.">
      <fault kind="split" size="0" pause="5ms"/>
      <call times="12"/>
    </case>
    <case id="byte-by-byte"
        requirement="A reply is read that comes byte by byte.">
      <fault kind="split" size="1" pause="2ms"/>
      <call times="2"/>
    </case>
    <case id="length-too-long"
        requirement="Right values follow a reply whose length field says too much.">
      <call/>
      <fault count="1" kind="bad-length-field" by="4"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="length-too-short"
        requirement="Right values follow a reply whose length field says too little.">
      <call/>
      <fault count="1" kind="bad-length-field" by="-2"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="length-huge"
        requirement="A length field beyond any frame does no harm.">
      <call/>
      <fault count="1" kind="bad-length-field" by="60000"/>
      <call expect="either"/>
      <recover/>
    </case>
  </group>

  <group id="connection" level="should" seen="value"
      clause="Modbus Messaging on TCP/IP V1.0b, 4.2.1"
      advice="After an I/O error, close the socket, and connect again before the next request.">
    <case id="closed"
        requirement="A connection that the server closes is opened again.">
      <call/>
      <fault kind="close" count="1"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="reset"
        requirement="A connection that the server resets is opened again.">
      <call/>
      <fault kind="reset" count="1"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="idle-close"
        requirement="A connection that was closed while idle is opened again.">
      <call/>
      <fault kind="idle-close" idle="50ms"/>
      <wait time="150ms"/>
      <recover/>
    </case>
    <case id="half-open" clause="Modbus Messaging on TCP/IP V1.0b, 4.2.2"
        requirement="A connection that has gone silent is replaced."
        advice="After a timeout or two, close it and open a new one.">
      <call/>
      <fault kind="half-open" count="1"/>
      <call expect="either"/>
      <recover/>
    </case>
    <case id="none-left-open" seen="adapter"
        requirement="Connections that are no longer used are closed."
        advice="Close the old socket before you open a new one.">
      <call times="3"/>
      <fault kind="silence" count="3"/>
      <call expect="either" times="3"/>
      <recover/>
      <expect connections="2"/>
    </case>
  </group>

  <group id="devices">
    <case id="gateway-exception" clause="Modbus Application Protocol V1.1b3, 7"
        requirement="A gateway's exception 0B is reported with its code."
        advice="Treat it as any exception, and keep the connection.">
      <call unit="9" expect="exception" code="11"/>
      <recover/>
    </case>
  </group>
</suite>
