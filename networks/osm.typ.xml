<?xml version="1.0" encoding="UTF-8"?>
<!--
    OpenStreetMap's roads in the paper's four classes. Other ways are left out.
    A way's own lanes, maxspeed, oneway and access tags win over these values.
-->
<types>
    <!-- Class 1: 70 km/h -->
    <type id="highway.motorway" speed="19.44" numLanes="2" priority="14" oneway="true" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.trunk" speed="19.44" numLanes="2" priority="13" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.motorway_link" speed="19.44" numLanes="1" priority="9" oneway="true" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.trunk_link" speed="19.44" numLanes="1" priority="8" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <!-- Class 2: 50 km/h -->
    <type id="highway.primary" speed="13.89" numLanes="2" priority="12" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.primary_link" speed="13.89" numLanes="1" priority="7" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <!-- Class 3: 35 km/h -->
    <type id="highway.secondary" speed="9.72" numLanes="2" priority="11" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.secondary_link" speed="9.72" numLanes="1" priority="6" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.tertiary" speed="9.72" numLanes="1" priority="10" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.tertiary_link" speed="9.72" numLanes="1" priority="5" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <!-- Class 4: 25 km/h -->
    <type id="highway.unclassified" speed="6.94" numLanes="1" priority="4" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.residential" speed="6.94" numLanes="1" priority="3" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
    <type id="highway.living_street" speed="6.94" numLanes="1" priority="2" oneway="false" disallow="pedestrian tram rail_urban rail rail_electric rail_fast subway ship"/>
</types>
