<?xml version="1.0" encoding="UTF-8"?>
<!-- The network of Nguyen and Dupuis (1984) in its usual drawing. Every node where three or more roads meet has a signal. -->
<nodes>
    <node id="1" x="800" y="2400" type="priority"/>
    <node id="2" x="3200" y="800" type="priority"/>
    <node id="3" x="2400" y="0" type="priority"/>
    <node id="4" x="0" y="1600" type="priority"/>
    <node id="5" x="800" y="1600" type="traffic_light"/>
    <node id="6" x="1600" y="1600" type="traffic_light"/>
    <node id="7" x="2400" y="1600" type="traffic_light"/>
    <node id="8" x="3200" y="1600" type="traffic_light"/>
    <node id="9" x="800" y="800" type="traffic_light"/>
    <node id="10" x="1600" y="800" type="traffic_light"/>
    <node id="11" x="2400" y="800" type="traffic_light"/>
    <node id="12" x="1600" y="2400" type="traffic_light"/>
    <node id="13" x="1600" y="0" type="priority"/>
</nodes>
