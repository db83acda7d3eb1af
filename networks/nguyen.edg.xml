<?xml version="1.0" encoding="UTF-8"?>
<!--
    Each road takes 10 s at its limit for each unit of its classic free-flow time, which fixes its length.
    Roads at the destinations (nodes 1 to 4) are class 2 with three lanes, so that they are not the bottleneck.
    The others are class 3 with two: on one, a car that waits to turn left starves a whole road.
-->
<edges>
    <edge id="1to5" from="1" to="5" type="class2" length="972"/>
    <edge id="5to1" from="5" to="1" type="class2" length="972"/>
    <edge id="1to12" from="1" to="12" type="class2" length="1250"/>
    <edge id="12to1" from="12" to="1" type="class2" length="1250"/>
    <edge id="4to5" from="4" to="5" type="class2" length="1250"/>
    <edge id="5to4" from="5" to="4" type="class2" length="1250"/>
    <edge id="4to9" from="4" to="9" type="class2" length="1667"/>
    <edge id="9to4" from="9" to="4" type="class2" length="1667"/>
    <edge id="5to6" from="5" to="6" type="class3" length="292"/>
    <edge id="6to5" from="6" to="5" type="class3" length="292"/>
    <edge id="5to9" from="5" to="9" type="class3" length="875"/>
    <edge id="9to5" from="9" to="5" type="class3" length="875"/>
    <edge id="6to7" from="6" to="7" type="class3" length="486"/>
    <edge id="7to6" from="7" to="6" type="class3" length="486"/>
    <edge id="6to10" from="6" to="10" type="class3" length="1264"/>
    <edge id="10to6" from="10" to="6" type="class3" length="1264"/>
    <edge id="7to8" from="7" to="8" type="class3" length="486"/>
    <edge id="8to7" from="8" to="7" type="class3" length="486"/>
    <edge id="7to11" from="7" to="11" type="class3" length="875"/>
    <edge id="11to7" from="11" to="7" type="class3" length="875"/>
    <edge id="8to2" from="8" to="2" type="class2" length="1250"/>
    <edge id="2to8" from="2" to="8" type="class2" length="1250"/>
    <edge id="9to10" from="9" to="10" type="class3" length="972"/>
    <edge id="10to9" from="10" to="9" type="class3" length="972"/>
    <edge id="9to13" from="9" to="13" type="class3" length="875"/>
    <edge id="13to9" from="13" to="9" type="class3" length="875"/>
    <edge id="10to11" from="10" to="11" type="class3" length="583"/>
    <edge id="11to10" from="11" to="10" type="class3" length="583"/>
    <edge id="11to2" from="11" to="2" type="class2" length="1250"/>
    <edge id="2to11" from="2" to="11" type="class2" length="1250"/>
    <edge id="11to3" from="11" to="3" type="class2" length="1111"/>
    <edge id="3to11" from="3" to="11" type="class2" length="1111"/>
    <edge id="12to6" from="12" to="6" type="class3" length="681"/>
    <edge id="6to12" from="6" to="12" type="class3" length="681"/>
    <edge id="12to8" from="12" to="8" type="class3" length="1361"/>
    <edge id="8to12" from="8" to="12" type="class3" length="1361"/>
    <edge id="13to3" from="13" to="3" type="class2" length="1528"/>
    <edge id="3to13" from="3" to="13" type="class2" length="1528"/>
</edges>
