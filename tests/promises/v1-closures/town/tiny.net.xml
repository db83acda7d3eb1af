<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="600.00,0.00" convBoundary="0.00,0.00,1200.00,200.00" origBoundary="-600.00,0.00,600.00,200.00" projParameter="!"/>

    <edge id=":a_0" function="internal">
        <lane id=":a_0_0" index="0" speed="13.89" length="7.84" shape="598.34,-1.60 606.18,-1.60"/>
    </edge>
    <edge id=":a_1" function="internal">
        <lane id=":a_1_0" index="0" speed="9.11" length="7.49" shape="598.34,-1.60 599.60,-1.36 601.06,-0.62 602.71,0.60 604.57,2.30"/>
    </edge>
    <edge id=":b_0" function="internal">
        <lane id=":b_0_0" index="0" speed="13.89" length="0.10" shape="800.00,-1.60 800.00,-1.60"/>
    </edge>
    <edge id=":c_0" function="internal">
        <lane id=":c_0_0" index="0" speed="3.90" length="2.58" shape="798.87,196.61 799.43,197.03 800.00,197.17 800.57,197.03 801.13,196.61"/>
    </edge>
    <edge id=":d_0" function="internal">
        <lane id=":d_0_0" index="0" speed="13.89" length="7.84" shape="993.82,-1.60 1001.66,-1.60"/>
    </edge>
    <edge id=":d_1" function="internal">
        <lane id=":d_1_0" index="0" speed="9.11" length="2.52" shape="995.43,2.30 997.29,0.60"/>
    </edge>
    <edge id=":d_2" function="internal">
        <lane id=":d_2_0" index="0" speed="9.11" length="4.97" shape="997.29,0.60 998.94,-0.62 1000.40,-1.36 1001.66,-1.60"/>
    </edge>
    <edge id=":s_0" function="internal">
        <lane id=":s_0_0" index="0" speed="13.89" length="0.10" shape="200.00,-1.60 200.00,-1.60"/>
    </edge>

    <edge id="ab" from="a" to="b" priority="-1">
        <lane id="ab_0" index="0" speed="13.89" length="193.82" shape="606.18,-1.60 800.00,-1.60"/>
    </edge>
    <edge id="ac" from="a" to="c" priority="-1">
        <lane id="ac_0" index="0" speed="13.89" length="274.79" shape="604.57,2.30 798.87,196.61"/>
    </edge>
    <edge id="bd" from="b" to="d" name="High Street" priority="-1">
        <lane id="bd_0" index="0" speed="13.89" length="193.82" shape="800.00,-1.60 993.82,-1.60"/>
    </edge>
    <edge id="cd" from="c" to="d" priority="-1">
        <lane id="cd_0" index="0" speed="13.89" length="274.79" shape="801.13,196.61 995.43,2.30"/>
    </edge>
    <edge id="in" from="s" to="a" priority="-1">
        <lane id="in_0" index="0" speed="13.89" length="398.34" shape="200.00,-1.60 598.34,-1.60"/>
    </edge>
    <edge id="out" from="d" to="t" priority="-1">
        <lane id="out_0" index="0" speed="13.89" length="198.34" shape="1001.66,-1.60 1200.00,-1.60"/>
    </edge>
    <edge id="pre" from="p" to="s" priority="-1">
        <lane id="pre_0" index="0" speed="13.89" length="200.00" shape="0.00,-1.60 200.00,-1.60"/>
    </edge>

    <junction id="a" type="priority" x="600.00" y="0.00" incLanes="in_0" intLanes=":a_0_0 :a_1_0" shape="603.43,3.43 605.70,1.17 605.23,0.52 605.23,0.29 605.39,0.13 605.71,0.03 606.18,0.00 606.18,-3.20 598.34,-3.20 598.34,0.00 599.65,0.38 600.44,0.86 601.34,1.53 602.34,2.38">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="b" type="priority" x="800.00" y="0.00" incLanes="ab_0" intLanes=":b_0_0" shape="800.00,0.00 800.00,-3.20 800.00,0.00">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="c" type="priority" x="800.00" y="200.00" incLanes="ac_0" intLanes=":c_0_0" shape="802.26,197.74 800.00,195.47 797.74,197.74 799.25,198.74 800.00,198.87 800.75,198.74 801.51,198.37">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="d" type="priority" x="1000.00" y="0.00" incLanes="bd_0 cd_0" intLanes=":d_0_0 :d_2_0" shape="1001.66,0.00 1001.66,-3.20 993.82,-3.20 993.82,0.00 994.61,0.13 994.77,0.29 994.77,0.52 994.61,0.81 994.30,1.17 996.57,3.43 998.17,1.58 998.77,0.90 999.45,0.41 1000.36,0.10">
        <request index="0" response="00" foes="10" cont="0"/>
        <request index="1" response="01" foes="01" cont="1"/>
    </junction>
    <junction id="p" type="dead_end" x="0.00" y="0.00" incLanes="" intLanes="" shape="0.00,0.00 0.00,-3.20"/>
    <junction id="s" type="priority" x="200.00" y="0.00" incLanes="pre_0" intLanes=":s_0_0" shape="200.00,0.00 200.00,-3.20 200.00,0.00">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="t" type="dead_end" x="1200.00" y="0.00" incLanes="out_0" intLanes="" shape="1200.00,-3.20 1200.00,0.00"/>

    <junction id=":d_2_0" type="internal" x="997.29" y="0.60" incLanes=":d_1_0 bd_0" intLanes=":d_0_0"/>

    <connection from="ab" to="bd" fromLane="0" toLane="0" via=":b_0_0" dir="s" state="M"/>
    <connection from="ac" to="cd" fromLane="0" toLane="0" via=":c_0_0" dir="r" state="M"/>
    <connection from="bd" to="out" fromLane="0" toLane="0" via=":d_0_0" dir="s" state="M"/>
    <connection from="cd" to="out" fromLane="0" toLane="0" via=":d_1_0" dir="l" state="m"/>
    <connection from="in" to="ab" fromLane="0" toLane="0" via=":a_0_0" dir="s" state="M"/>
    <connection from="in" to="ac" fromLane="0" toLane="0" via=":a_1_0" dir="l" state="M"/>
    <connection from="pre" to="in" fromLane="0" toLane="0" via=":s_0_0" dir="s" state="M"/>

    <connection from=":a_0" to="ab" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":a_1" to="ac" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":b_0" to="bd" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":c_0" to="cd" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":d_0" to="out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":d_1" to="out" fromLane="0" toLane="0" via=":d_2_0" dir="l" state="m"/>
    <connection from=":d_2" to="out" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":s_0" to="in" fromLane="0" toLane="0" dir="s" state="M"/>

</net>
