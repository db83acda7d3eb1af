<?xml version="1.0" encoding="UTF-8"?>
<!-- The paper's road classes 2 (50 km/h) and 3 (35 km/h). -->
<types>
    <type id="class2" priority="3" numLanes="3" speed="13.89"/>
    <type id="class3" priority="2" numLanes="2" speed="9.72"/>
</types>
