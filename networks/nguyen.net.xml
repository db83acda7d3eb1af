<?xml version="1.0" encoding="UTF-8"?>

<!-- Built by tools/build_nguyen.py from nguyen.netccfg. -->

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,3200.00,2400.00" origBoundary="0.00,0.00,3200.00,2400.00" projParameter="!"/>

    <type id="class2" priority="3" numLanes="3" speed="13.89"/>
    <type id="class3" priority="2" numLanes="2" speed="9.72"/>

    <edge id=":1_0" function="internal">
        <lane id=":1_0_0" index="0" speed="11.12" length="28.38" shape="809.60,2408.00 801.90,2406.90 796.40,2403.60 793.10,2398.10 792.00,2390.40"/>
        <lane id=":1_0_1" index="1" speed="10.10" length="23.22" shape="809.60,2404.80 803.30,2403.90 798.80,2401.20 796.10,2396.70 795.20,2390.40"/>
        <lane id=":1_0_2" index="2" speed="8.96" length="18.06" shape="809.60,2401.60 804.70,2400.90 801.20,2398.80 799.10,2395.30 798.40,2390.40"/>
    </edge>
    <edge id=":1_3" function="internal">
        <lane id=":1_3_0" index="0" speed="3.90" length="2.58" shape="808.00,2390.40 808.10,2391.10 808.40,2391.60 808.90,2391.90 809.60,2392.00"/>
        <lane id=":1_3_1" index="1" speed="6.08" length="7.74" shape="804.80,2390.40 805.10,2392.50 806.00,2394.00 807.50,2394.90 809.60,2395.20"/>
        <lane id=":1_3_2" index="2" speed="7.66" length="12.90" shape="801.60,2390.40 802.10,2393.90 803.60,2396.40 806.10,2397.90 809.60,2398.40"/>
    </edge>
    <edge id=":10_0" function="internal">
        <lane id=":10_0_0" index="0" speed="6.51" length="9.03" shape="1595.20,810.40 1594.85,807.95 1593.80,806.20 1592.05,805.15 1589.60,804.80"/>
        <lane id=":10_0_1" index="1" speed="8.00" length="14.19" shape="1598.40,810.40 1597.85,806.55 1596.20,803.80 1593.45,802.15 1589.60,801.60"/>
    </edge>
    <edge id=":10_2" function="internal">
        <lane id=":10_2_0" index="0" speed="9.26" length="19.35" shape="1598.40,810.40 1599.15,805.15 1601.40,801.40 1605.15,799.15 1610.40,798.40"/>
    </edge>
    <edge id=":10_3" function="internal">
        <lane id=":10_3_0" index="0" speed="6.51" length="9.03" shape="1610.40,804.80 1607.95,805.15 1606.20,806.20 1605.15,807.95 1604.80,810.40"/>
    </edge>
    <edge id=":10_4" function="internal">
        <lane id=":10_4_0" index="0" speed="9.72" length="20.80" shape="1610.40,804.80 1589.60,804.80"/>
        <lane id=":10_4_1" index="1" speed="9.72" length="20.80" shape="1610.40,801.60 1589.60,801.60"/>
    </edge>
    <edge id=":10_6" function="internal">
        <lane id=":10_6_0" index="0" speed="9.72" length="20.80" shape="1589.60,795.20 1610.40,795.20"/>
        <lane id=":10_6_1" index="1" speed="9.72" length="20.80" shape="1589.60,798.40 1610.40,798.40"/>
    </edge>
    <edge id=":10_8" function="internal">
        <lane id=":10_8_0" index="0" speed="9.26" length="5.01" shape="1589.60,798.40 1594.56,799.11"/>
    </edge>
    <edge id=":10_9" function="internal">
        <lane id=":10_9_0" index="0" speed="9.26" length="14.34" shape="1594.56,799.11 1594.85,799.15 1598.60,801.40 1600.85,805.15 1601.60,810.40"/>
    </edge>
    <edge id=":11_0" function="internal">
        <lane id=":11_0_0" index="0" speed="8.00" length="14.19" shape="2395.20,813.60 2394.65,809.75 2393.00,807.00 2390.25,805.35 2386.40,804.80"/>
    </edge>
    <edge id=":11_1" function="internal">
        <lane id=":11_1_0" index="0" speed="11.80" length="27.36" shape="2395.20,813.60 2394.70,807.06 2393.60,801.39 2392.50,795.02 2392.00,786.40"/>
        <lane id=":11_1_1" index="1" speed="11.80" length="27.36" shape="2398.40,813.60 2397.90,807.06 2396.80,801.39 2395.70,795.02 2395.20,786.40"/>
        <lane id=":11_1_2" index="2" speed="11.80" length="27.36" shape="2398.40,813.60 2398.40,786.40"/>
    </edge>
    <edge id=":11_4" function="internal">
        <lane id=":11_4_0" index="0" speed="10.36" length="7.16" shape="2398.40,813.60 2399.35,806.95 2399.58,806.57"/>
    </edge>
    <edge id=":11_18" function="internal">
        <lane id=":11_18_0" index="0" speed="10.36" length="17.36" shape="2399.58,806.57 2402.20,802.20 2406.95,799.35 2413.60,798.40"/>
    </edge>
    <edge id=":11_5" function="internal">
        <lane id=":11_5_0" index="0" speed="7.33" length="11.73" shape="2413.60,808.00 2409.75,808.35 2407.00,809.40 2405.35,811.15 2404.80,813.60"/>
    </edge>
    <edge id=":11_6" function="internal">
        <lane id=":11_6_0" index="0" speed="11.80" length="27.43" shape="2413.60,808.00 2404.98,807.50 2398.61,806.40 2392.94,805.30 2386.40,804.80"/>
        <lane id=":11_6_1" index="1" speed="11.80" length="27.43" shape="2413.60,804.80 2404.98,804.30 2398.61,803.20 2392.94,802.10 2386.40,801.60"/>
    </edge>
    <edge id=":11_8" function="internal">
        <lane id=":11_8_0" index="0" speed="10.36" length="5.01" shape="2413.60,801.60 2408.64,800.89"/>
    </edge>
    <edge id=":11_19" function="internal">
        <lane id=":11_19_0" index="0" speed="10.36" length="19.50" shape="2408.64,800.89 2406.95,800.65 2402.20,797.80 2399.35,793.05 2398.40,786.40"/>
    </edge>
    <edge id=":11_9" function="internal">
        <lane id=":11_9_0" index="0" speed="6.51" length="9.03" shape="2408.00,786.40 2408.35,788.85 2409.40,790.60 2411.15,791.65 2413.60,792.00"/>
    </edge>
    <edge id=":11_10" function="internal">
        <lane id=":11_10_0" index="0" speed="11.80" length="27.43" shape="2408.00,786.40 2407.50,795.02 2406.40,801.39 2405.30,807.06 2404.80,813.60"/>
        <lane id=":11_10_1" index="1" speed="11.80" length="27.43" shape="2404.80,786.40 2404.30,795.02 2403.20,801.39 2402.10,807.06 2401.60,813.60"/>
    </edge>
    <edge id=":11_12" function="internal">
        <lane id=":11_12_0" index="0" speed="10.36" length="5.01" shape="2401.60,786.40 2400.89,791.36"/>
    </edge>
    <edge id=":11_20" function="internal">
        <lane id=":11_20_0" index="0" speed="10.36" length="19.50" shape="2400.89,791.36 2400.65,793.05 2397.80,797.80 2393.05,800.65 2386.40,801.60"/>
    </edge>
    <edge id=":11_13" function="internal">
        <lane id=":11_13_0" index="0" speed="7.33" length="11.73" shape="2386.40,795.20 2388.85,794.65 2390.60,793.00 2391.65,790.25 2392.00,786.40"/>
    </edge>
    <edge id=":11_14" function="internal">
        <lane id=":11_14_0" index="0" speed="11.80" length="27.36" shape="2386.40,795.20 2392.94,794.70 2398.61,793.60 2404.98,792.50 2413.60,792.00"/>
        <lane id=":11_14_1" index="1" speed="11.80" length="27.36" shape="2386.40,798.40 2392.94,797.90 2398.61,796.80 2404.98,795.70 2413.60,795.20"/>
        <lane id=":11_14_2" index="2" speed="11.80" length="27.36" shape="2386.40,798.40 2413.60,798.40"/>
    </edge>
    <edge id=":11_17" function="internal">
        <lane id=":11_17_0" index="0" speed="9.72" length="7.16" shape="2386.40,798.40 2393.05,799.35 2393.43,799.58"/>
    </edge>
    <edge id=":11_21" function="internal">
        <lane id=":11_21_0" index="0" speed="9.72" length="17.36" shape="2393.43,799.58 2397.80,802.20 2400.65,806.95 2401.60,813.60"/>
    </edge>
    <edge id=":12_0" function="internal">
        <lane id=":12_0_0" index="0" speed="11.80" length="26.47" shape="1614.99,2397.87 1609.17,2401.34 1604.06,2404.61 1598.07,2407.05 1589.60,2408.00"/>
        <lane id=":12_0_1" index="1" speed="11.80" length="26.47" shape="1613.56,2395.01 1607.86,2398.43 1603.08,2401.58 1597.54,2403.90 1589.60,2404.80"/>
        <lane id=":12_0_2" index="2" speed="11.80" length="26.47" shape="1613.56,2395.01 1607.79,2397.93 1602.88,2399.98 1597.33,2401.20 1589.60,2401.60"/>
    </edge>
    <edge id=":12_3" function="internal">
        <lane id=":12_3_0" index="0" speed="8.81" length="5.04" shape="1613.56,2395.01 1608.78,2396.63"/>
    </edge>
    <edge id=":12_10" function="internal">
        <lane id=":12_10_0" index="0" speed="8.81" length="18.58" shape="1608.78,2396.63 1606.92,2397.27 1602.19,2396.46 1599.35,2392.58 1598.40,2385.64"/>
    </edge>
    <edge id=":12_4" function="internal">
        <lane id=":12_4_0" index="0" speed="5.74" length="9.18" shape="1604.80,2385.64 1605.17,2388.34 1606.27,2389.85 1608.11,2390.16 1610.69,2389.29"/>
    </edge>
    <edge id=":12_5" function="internal">
        <lane id=":12_5_0" index="0" speed="10.54" length="25.39" shape="1601.60,2385.64 1600.85,2394.03 1598.60,2400.01 1594.85,2403.60 1589.60,2404.80"/>
        <lane id=":12_5_1" index="1" speed="9.97" length="22.63" shape="1601.60,2385.64 1600.85,2392.63 1598.60,2397.61 1594.85,2400.60 1589.60,2401.60"/>
    </edge>
    <edge id=":12_7" function="internal">
        <lane id=":12_7_0" index="0" speed="6.70" length="9.65" shape="1589.60,2392.00 1592.05,2391.60 1593.80,2390.41 1594.85,2388.43 1595.20,2385.64"/>
    </edge>
    <edge id=":12_8" function="internal">
        <lane id=":12_8_0" index="0" speed="11.80" length="22.99" shape="1589.60,2395.20 1596.26,2394.90 1600.90,2393.92 1605.16,2392.10 1610.69,2389.29"/>
        <lane id=":12_8_1" index="1" speed="11.80" length="22.99" shape="1589.60,2398.40 1596.79,2398.05 1601.89,2396.95 1606.48,2395.01 1612.12,2392.15"/>
    </edge>
    <edge id=":13_0" function="internal">
        <lane id=":13_0_0" index="0" speed="7.11" length="4.40" shape="1601.11,8.00 1599.99,8.10 1598.96,8.41 1598.01,8.92 1597.15,9.64"/>
        <lane id=":13_0_1" index="1" speed="8.78" length="6.91" shape="1601.11,4.80 1599.35,4.96 1597.73,5.44 1596.24,6.25 1594.89,7.38"/>
    </edge>
    <edge id=":13_2" function="internal">
        <lane id=":13_2_0" index="0" speed="11.80" length="16.22" shape="1590.36,2.85 1593.24,-1.12 1594.90,-4.60 1596.97,-7.06 1601.11,-8.00"/>
        <lane id=":13_2_1" index="1" speed="11.80" length="13.22" shape="1592.62,5.11 1596.87,0.78 1599.70,-2.32 1601.11,-4.18 1601.11,-4.80"/>
        <lane id=":13_2_2" index="2" speed="10.91" length="10.92" shape="1592.62,5.11 1595.67,2.18 1598.10,0.08 1599.91,-1.18 1601.11,-1.60"/>
    </edge>
    <edge id=":2_0" function="internal">
        <lane id=":2_0_0" index="0" speed="3.90" length="2.58" shape="3192.00,809.60 3191.90,808.90 3191.60,808.40 3191.10,808.10 3190.40,808.00"/>
        <lane id=":2_0_1" index="1" speed="6.08" length="7.74" shape="3195.20,809.60 3194.90,807.50 3194.00,806.00 3192.50,805.10 3190.40,804.80"/>
        <lane id=":2_0_2" index="2" speed="7.66" length="12.90" shape="3198.40,809.60 3197.90,806.10 3196.40,803.60 3193.90,802.10 3190.40,801.60"/>
    </edge>
    <edge id=":2_3" function="internal">
        <lane id=":2_3_0" index="0" speed="11.12" length="28.38" shape="3190.40,792.00 3198.10,793.10 3203.60,796.40 3206.90,801.90 3208.00,809.60"/>
        <lane id=":2_3_1" index="1" speed="10.10" length="23.22" shape="3190.40,795.20 3196.70,796.10 3201.20,798.80 3203.90,803.30 3204.80,809.60"/>
        <lane id=":2_3_2" index="2" speed="8.96" length="18.06" shape="3190.40,798.40 3195.30,799.10 3198.80,801.20 3200.90,804.70 3201.60,809.60"/>
    </edge>
    <edge id=":3_0" function="internal">
        <lane id=":3_0_0" index="0" speed="3.90" length="2.58" shape="2392.00,9.60 2391.90,8.90 2391.60,8.40 2391.10,8.10 2390.40,8.00"/>
        <lane id=":3_0_1" index="1" speed="6.08" length="7.74" shape="2395.20,9.60 2394.90,7.50 2394.00,6.00 2392.50,5.10 2390.40,4.80"/>
        <lane id=":3_0_2" index="2" speed="7.66" length="12.90" shape="2398.40,9.60 2397.90,6.10 2396.40,3.60 2393.90,2.10 2390.40,1.60"/>
    </edge>
    <edge id=":3_3" function="internal">
        <lane id=":3_3_0" index="0" speed="11.12" length="28.38" shape="2390.40,-8.00 2398.10,-6.90 2403.60,-3.60 2406.90,1.90 2408.00,9.60"/>
        <lane id=":3_3_1" index="1" speed="10.10" length="23.22" shape="2390.40,-4.80 2396.70,-3.90 2401.20,-1.20 2403.90,3.30 2404.80,9.60"/>
        <lane id=":3_3_2" index="2" speed="8.96" length="18.06" shape="2390.40,-1.60 2395.30,-0.90 2398.80,1.20 2400.90,4.70 2401.60,9.60"/>
    </edge>
    <edge id=":4_0" function="internal">
        <lane id=":4_0_0" index="0" speed="10.83" length="42.95" shape="23.18,1608.00 11.81,1605.10 5.39,1597.77 4.75,1588.04 10.73,1577.95"/>
        <lane id=":4_0_1" index="1" speed="9.83" length="35.14" shape="23.18,1604.80 13.88,1602.43 8.62,1596.43 8.10,1588.47 12.99,1580.22"/>
        <lane id=":4_0_2" index="2" speed="8.73" length="27.33" shape="23.18,1601.60 15.95,1599.76 11.86,1595.09 11.45,1588.90 15.26,1582.48"/>
    </edge>
    <edge id=":4_3" function="internal">
        <lane id=":4_3_0" index="0" speed="4.12" length="4.78" shape="22.05,1589.27 21.09,1590.46 20.96,1591.32 21.66,1591.83 23.18,1592.00"/>
        <lane id=":4_3_1" index="1" speed="6.49" length="14.35" shape="19.78,1587.01 16.92,1590.59 16.53,1593.15 18.62,1594.69 23.18,1595.20"/>
        <lane id=":4_3_2" index="2" speed="8.20" length="23.92" shape="17.52,1584.74 12.75,1590.72 12.11,1594.99 15.58,1597.55 23.18,1598.40"/>
    </edge>
    <edge id=":5_0" function="internal">
        <lane id=":5_0_0" index="0" speed="6.51" length="9.03" shape="792.00,1613.60 791.65,1611.15 790.60,1609.40 788.85,1608.35 786.40,1608.00"/>
    </edge>
    <edge id=":5_1" function="internal">
        <lane id=":5_1_0" index="0" speed="11.80" length="27.43" shape="792.00,1613.60 792.50,1604.98 793.60,1598.61 794.70,1592.94 795.20,1586.40"/>
        <lane id=":5_1_1" index="1" speed="11.80" length="27.43" shape="795.20,1613.60 795.70,1604.98 796.80,1598.61 797.90,1592.94 798.40,1586.40"/>
    </edge>
    <edge id=":5_3" function="internal">
        <lane id=":5_3_0" index="0" speed="10.36" length="5.01" shape="798.40,1613.60 799.11,1608.64"/>
    </edge>
    <edge id=":5_18" function="internal">
        <lane id=":5_18_0" index="0" speed="10.36" length="19.50" shape="799.11,1608.64 799.35,1606.95 802.20,1602.20 806.95,1599.35 813.60,1598.40"/>
    </edge>
    <edge id=":5_4" function="internal">
        <lane id=":5_4_0" index="0" speed="7.33" length="11.73" shape="813.60,1604.80 811.15,1605.35 809.40,1607.00 808.35,1609.75 808.00,1613.60"/>
    </edge>
    <edge id=":5_5" function="internal">
        <lane id=":5_5_0" index="0" speed="11.80" length="27.36" shape="813.60,1604.80 807.06,1605.30 801.39,1606.40 795.02,1607.50 786.40,1608.00"/>
        <lane id=":5_5_1" index="1" speed="11.80" length="27.36" shape="813.60,1601.60 807.06,1602.10 801.39,1603.20 795.02,1604.30 786.40,1604.80"/>
        <lane id=":5_5_2" index="2" speed="11.80" length="27.36" shape="813.60,1601.60 786.40,1601.60"/>
    </edge>
    <edge id=":5_8" function="internal">
        <lane id=":5_8_0" index="0" speed="9.72" length="7.16" shape="813.60,1601.60 806.95,1600.65 806.57,1600.42"/>
    </edge>
    <edge id=":5_19" function="internal">
        <lane id=":5_19_0" index="0" speed="9.72" length="17.36" shape="806.57,1600.42 802.20,1597.80 799.35,1593.05 798.40,1586.40"/>
    </edge>
    <edge id=":5_9" function="internal">
        <lane id=":5_9_0" index="0" speed="8.00" length="14.19" shape="804.80,1586.40 805.35,1590.25 807.00,1593.00 809.75,1594.65 813.60,1595.20"/>
    </edge>
    <edge id=":5_10" function="internal">
        <lane id=":5_10_0" index="0" speed="11.80" length="27.36" shape="804.80,1586.40 805.30,1592.94 806.40,1598.61 807.50,1604.98 808.00,1613.60"/>
        <lane id=":5_10_1" index="1" speed="11.80" length="27.36" shape="801.60,1586.40 802.10,1592.94 803.20,1598.61 804.30,1604.98 804.80,1613.60"/>
        <lane id=":5_10_2" index="2" speed="11.80" length="27.36" shape="801.60,1586.40 801.60,1613.60"/>
    </edge>
    <edge id=":5_13" function="internal">
        <lane id=":5_13_0" index="0" speed="10.36" length="7.16" shape="801.60,1586.40 800.65,1593.05 800.42,1593.43"/>
    </edge>
    <edge id=":5_20" function="internal">
        <lane id=":5_20_0" index="0" speed="10.36" length="17.36" shape="800.42,1593.43 797.80,1597.80 793.05,1600.65 786.40,1601.60"/>
    </edge>
    <edge id=":5_14" function="internal">
        <lane id=":5_14_0" index="0" speed="7.33" length="11.73" shape="786.40,1592.00 790.25,1591.65 793.00,1590.60 794.65,1588.85 795.20,1586.40"/>
    </edge>
    <edge id=":5_15" function="internal">
        <lane id=":5_15_0" index="0" speed="11.80" length="27.43" shape="786.40,1592.00 795.02,1592.50 801.39,1593.60 807.06,1594.70 813.60,1595.20"/>
        <lane id=":5_15_1" index="1" speed="11.80" length="27.43" shape="786.40,1595.20 795.02,1595.70 801.39,1596.80 807.06,1597.90 813.60,1598.40"/>
    </edge>
    <edge id=":5_17" function="internal">
        <lane id=":5_17_0" index="0" speed="10.36" length="5.01" shape="786.40,1598.40 791.36,1599.11"/>
    </edge>
    <edge id=":5_21" function="internal">
        <lane id=":5_21_0" index="0" speed="10.36" length="19.50" shape="791.36,1599.11 793.05,1599.35 797.80,1602.20 800.65,1606.95 801.60,1613.60"/>
    </edge>
    <edge id=":6_0" function="internal">
        <lane id=":6_0_0" index="0" speed="6.51" length="9.03" shape="1595.20,1610.40 1594.85,1607.95 1593.80,1606.20 1592.05,1605.15 1589.60,1604.80"/>
    </edge>
    <edge id=":6_1" function="internal">
        <lane id=":6_1_0" index="0" speed="9.72" length="20.80" shape="1595.20,1610.40 1595.20,1589.60"/>
        <lane id=":6_1_1" index="1" speed="9.72" length="20.80" shape="1598.40,1610.40 1598.40,1589.60"/>
    </edge>
    <edge id=":6_3" function="internal">
        <lane id=":6_3_0" index="0" speed="9.26" length="5.01" shape="1598.40,1610.40 1599.11,1605.44"/>
    </edge>
    <edge id=":6_16" function="internal">
        <lane id=":6_16_0" index="0" speed="9.26" length="14.34" shape="1599.11,1605.44 1599.15,1605.15 1601.40,1601.40 1605.15,1599.15 1610.40,1598.40"/>
    </edge>
    <edge id=":6_4" function="internal">
        <lane id=":6_4_0" index="0" speed="6.51" length="9.03" shape="1610.40,1604.80 1607.95,1605.15 1606.20,1606.20 1605.15,1607.95 1604.80,1610.40"/>
    </edge>
    <edge id=":6_5" function="internal">
        <lane id=":6_5_0" index="0" speed="9.72" length="20.80" shape="1610.40,1604.80 1589.60,1604.80"/>
        <lane id=":6_5_1" index="1" speed="9.72" length="20.80" shape="1610.40,1601.60 1589.60,1601.60"/>
    </edge>
    <edge id=":6_7" function="internal">
        <lane id=":6_7_0" index="0" speed="9.26" length="5.01" shape="1610.40,1601.60 1605.44,1600.89"/>
    </edge>
    <edge id=":6_17" function="internal">
        <lane id=":6_17_0" index="0" speed="9.26" length="14.34" shape="1605.44,1600.89 1605.15,1600.85 1601.40,1598.60 1599.15,1594.85 1598.40,1589.60"/>
    </edge>
    <edge id=":6_8" function="internal">
        <lane id=":6_8_0" index="0" speed="6.51" length="9.03" shape="1604.80,1589.60 1605.15,1592.05 1606.20,1593.80 1607.95,1594.85 1610.40,1595.20"/>
    </edge>
    <edge id=":6_9" function="internal">
        <lane id=":6_9_0" index="0" speed="9.72" length="20.80" shape="1604.80,1589.60 1604.80,1610.40"/>
        <lane id=":6_9_1" index="1" speed="9.72" length="20.80" shape="1601.60,1589.60 1601.60,1610.40"/>
    </edge>
    <edge id=":6_11" function="internal">
        <lane id=":6_11_0" index="0" speed="9.26" length="5.01" shape="1601.60,1589.60 1600.89,1594.56"/>
    </edge>
    <edge id=":6_18" function="internal">
        <lane id=":6_18_0" index="0" speed="9.26" length="14.34" shape="1600.89,1594.56 1600.85,1594.85 1598.60,1598.60 1594.85,1600.85 1589.60,1601.60"/>
    </edge>
    <edge id=":6_12" function="internal">
        <lane id=":6_12_0" index="0" speed="6.51" length="9.03" shape="1589.60,1595.20 1592.05,1594.85 1593.80,1593.80 1594.85,1592.05 1595.20,1589.60"/>
    </edge>
    <edge id=":6_13" function="internal">
        <lane id=":6_13_0" index="0" speed="9.72" length="20.80" shape="1589.60,1595.20 1610.40,1595.20"/>
        <lane id=":6_13_1" index="1" speed="9.72" length="20.80" shape="1589.60,1598.40 1610.40,1598.40"/>
    </edge>
    <edge id=":6_15" function="internal">
        <lane id=":6_15_0" index="0" speed="9.26" length="5.01" shape="1589.60,1598.40 1594.56,1599.11"/>
    </edge>
    <edge id=":6_19" function="internal">
        <lane id=":6_19_0" index="0" speed="9.26" length="14.34" shape="1594.56,1599.11 1594.85,1599.15 1598.60,1601.40 1600.85,1605.15 1601.60,1610.40"/>
    </edge>
    <edge id=":7_0" function="internal">
        <lane id=":7_0_0" index="0" speed="9.72" length="20.80" shape="2410.40,1604.80 2389.60,1604.80"/>
        <lane id=":7_0_1" index="1" speed="9.72" length="20.80" shape="2410.40,1601.60 2389.60,1601.60"/>
    </edge>
    <edge id=":7_2" function="internal">
        <lane id=":7_2_0" index="0" speed="9.26" length="5.01" shape="2410.40,1601.60 2405.44,1600.89"/>
    </edge>
    <edge id=":7_9" function="internal">
        <lane id=":7_9_0" index="0" speed="9.26" length="14.34" shape="2405.44,1600.89 2405.15,1600.85 2401.40,1598.60 2399.15,1594.85 2398.40,1589.60"/>
    </edge>
    <edge id=":7_3" function="internal">
        <lane id=":7_3_0" index="0" speed="6.51" length="9.03" shape="2404.80,1589.60 2405.15,1592.05 2406.20,1593.80 2407.95,1594.85 2410.40,1595.20"/>
        <lane id=":7_3_1" index="1" speed="8.00" length="14.19" shape="2401.60,1589.60 2402.15,1593.45 2403.80,1596.20 2406.55,1597.85 2410.40,1598.40"/>
    </edge>
    <edge id=":7_5" function="internal">
        <lane id=":7_5_0" index="0" speed="9.26" length="19.35" shape="2401.60,1589.60 2400.85,1594.85 2398.60,1598.60 2394.85,1600.85 2389.60,1601.60"/>
    </edge>
    <edge id=":7_6" function="internal">
        <lane id=":7_6_0" index="0" speed="6.51" length="9.03" shape="2389.60,1595.20 2392.05,1594.85 2393.80,1593.80 2394.85,1592.05 2395.20,1589.60"/>
    </edge>
    <edge id=":7_7" function="internal">
        <lane id=":7_7_0" index="0" speed="9.72" length="20.80" shape="2389.60,1595.20 2410.40,1595.20"/>
        <lane id=":7_7_1" index="1" speed="9.72" length="20.80" shape="2389.60,1598.40 2410.40,1598.40"/>
    </edge>
    <edge id=":8_0" function="internal">
        <lane id=":8_0_0" index="0" speed="11.80" length="45.57" shape="3208.00,1589.60 3205.90,1595.80 3199.58,1602.63 3189.06,1610.10 3174.32,1618.21"/>
        <lane id=":8_0_1" index="1" speed="11.80" length="42.13" shape="3204.80,1589.60 3202.81,1594.88 3196.82,1600.93 3186.85,1607.75 3172.89,1615.34"/>
    </edge>
    <edge id=":8_2" function="internal">
        <lane id=":8_2_0" index="0" speed="11.80" length="5.79" shape="3201.60,1589.60 3199.56,1594.85 3199.42,1594.93"/>
    </edge>
    <edge id=":8_9" function="internal">
        <lane id=":8_9_0" index="0" speed="11.80" length="31.83" shape="3199.42,1594.93 3193.42,1598.60 3183.20,1600.85 3168.89,1601.60"/>
    </edge>
    <edge id=":8_3" function="internal">
        <lane id=":8_3_0" index="0" speed="10.45" length="24.93" shape="3168.89,1595.20 3179.00,1594.85 3186.22,1593.80 3190.56,1592.05 3192.00,1589.60"/>
        <lane id=":8_3_1" index="1" speed="11.37" length="29.74" shape="3168.89,1598.40 3180.40,1597.85 3188.62,1596.20 3193.56,1593.45 3195.20,1589.60"/>
    </edge>
    <edge id=":8_5" function="internal">
        <lane id=":8_5_0" index="0" speed="7.66" length="23.81" shape="3168.89,1598.40 3174.81,1600.44 3177.76,1605.25 3177.27,1610.87 3172.89,1615.34"/>
    </edge>
    <edge id=":8_6" function="internal">
        <lane id=":8_6_0" index="0" speed="5.60" length="11.85" shape="3170.03,1609.62 3173.57,1607.51 3174.56,1606.00 3173.00,1605.10 3168.89,1604.80"/>
    </edge>
    <edge id=":8_7" function="internal">
        <lane id=":8_7_0" index="0" speed="11.80" length="33.01" shape="3170.03,1609.62 3181.04,1603.65 3188.91,1598.32 3193.63,1593.64 3195.20,1589.60"/>
        <lane id=":8_7_1" index="1" speed="11.80" length="36.46" shape="3171.46,1612.48 3183.25,1606.00 3191.66,1600.03 3196.72,1594.56 3198.40,1589.60"/>
    </edge>
    <edge id=":9_0" function="internal">
        <lane id=":9_0_0" index="0" speed="5.47" length="9.74" shape="795.20,823.98 794.85,820.88 793.81,819.47 792.07,819.73 789.64,821.67"/>
    </edge>
    <edge id=":9_1" function="internal">
        <lane id=":9_1_0" index="0" speed="9.72" length="44.96" shape="795.20,823.98 796.15,811.67 798.99,800.71 803.73,791.11 810.36,782.85"/>
        <lane id=":9_1_1" index="1" speed="9.72" length="42.45" shape="798.40,823.98 799.29,812.31 801.96,801.94 806.40,792.88 812.62,785.11"/>
    </edge>
    <edge id=":9_3" function="internal">
        <lane id=":9_3_0" index="0" speed="9.72" length="37.67" shape="798.40,823.98 799.72,812.79 803.66,804.79 810.24,800.00 819.45,798.40"/>
    </edge>
    <edge id=":9_4" function="internal">
        <lane id=":9_4_0" index="0" speed="9.72" length="27.37" shape="819.45,804.80 813.04,806.00 808.46,809.59 805.72,815.59 804.80,823.98"/>
    </edge>
    <edge id=":9_5" function="internal">
        <lane id=":9_5_0" index="0" speed="11.80" length="36.16" shape="819.45,804.80 810.90,805.71 802.70,808.45 794.86,813.02 787.38,819.41"/>
        <lane id=":9_5_1" index="1" speed="11.80" length="38.67" shape="819.45,801.60 810.26,802.57 801.47,805.49 793.09,810.35 785.11,817.15"/>
    </edge>
    <edge id=":9_7" function="internal">
        <lane id=":9_7_0" index="0" speed="8.14" length="23.57" shape="819.45,801.60 813.22,800.01 809.69,795.99 809.34,790.65 812.62,785.11"/>
    </edge>
    <edge id=":9_8" function="internal">
        <lane id=":9_8_0" index="0" speed="5.47" length="9.74" shape="817.15,789.64 815.21,792.07 814.94,793.81 816.36,794.85 819.45,795.20"/>
    </edge>
    <edge id=":9_9" function="internal">
        <lane id=":9_9_0" index="0" speed="9.72" length="38.67" shape="817.15,789.64 810.35,797.62 805.49,806.00 802.57,814.78 801.60,823.98"/>
    </edge>
    <edge id=":9_10" function="internal">
        <lane id=":9_10_0" index="0" speed="11.80" length="42.18" shape="817.15,789.64 789.64,821.67"/>
        <lane id=":9_10_1" index="1" speed="11.80" length="42.18" shape="814.89,787.38 787.38,819.41"/>
        <lane id=":9_10_2" index="2" speed="11.80" length="42.18" shape="814.89,787.38 785.11,817.15"/>
    </edge>
    <edge id=":9_13" function="internal">
        <lane id=":9_13_0" index="0" speed="11.80" length="42.22" shape="778.33,810.36 810.36,782.85"/>
        <lane id=":9_13_1" index="1" speed="11.80" length="42.22" shape="780.59,812.62 812.62,785.11"/>
    </edge>
    <edge id=":9_15" function="internal">
        <lane id=":9_15_0" index="0" speed="11.80" length="8.80" shape="782.85,814.89 789.55,809.18"/>
    </edge>
    <edge id=":9_16" function="internal">
        <lane id=":9_16_0" index="0" speed="8.76" length="2.80" shape="782.85,814.89 785.28,813.49"/>
    </edge>
    <edge id=":9_17" function="internal">
        <lane id=":9_17_0" index="0" speed="11.80" length="32.39" shape="789.55,809.18 791.32,807.67 800.24,802.52 809.62,799.43 819.45,798.40"/>
    </edge>
    <edge id=":9_18" function="internal">
        <lane id=":9_18_0" index="0" speed="8.76" length="24.72" shape="785.28,813.49 789.23,811.22 795.30,812.02 799.82,816.52 801.60,823.98"/>
    </edge>

    <edge id="10to11" from="10" to="11" priority="2" type="class3" length="583.00">
        <lane id="10to11_0" index="0" speed="9.72" length="583.00" shape="1610.40,795.20 2386.40,795.20"/>
        <lane id="10to11_1" index="1" speed="9.72" length="583.00" shape="1610.40,798.40 2386.40,798.40"/>
    </edge>
    <edge id="10to6" from="10" to="6" priority="2" type="class3" length="1264.00">
        <lane id="10to6_0" index="0" speed="9.72" length="1264.00" shape="1604.80,810.40 1604.80,1589.60"/>
        <lane id="10to6_1" index="1" speed="9.72" length="1264.00" shape="1601.60,810.40 1601.60,1589.60"/>
    </edge>
    <edge id="10to9" from="10" to="9" priority="2" type="class3" length="972.00">
        <lane id="10to9_0" index="0" speed="9.72" length="972.00" shape="1589.60,804.80 819.45,804.80"/>
        <lane id="10to9_1" index="1" speed="9.72" length="972.00" shape="1589.60,801.60 819.45,801.60"/>
    </edge>
    <edge id="11to10" from="11" to="10" priority="2" type="class3" length="583.00">
        <lane id="11to10_0" index="0" speed="9.72" length="583.00" shape="2386.40,804.80 1610.40,804.80"/>
        <lane id="11to10_1" index="1" speed="9.72" length="583.00" shape="2386.40,801.60 1610.40,801.60"/>
    </edge>
    <edge id="11to2" from="11" to="2" priority="3" type="class2" length="1250.00">
        <lane id="11to2_0" index="0" speed="13.89" length="1250.00" shape="2413.60,792.00 3190.40,792.00"/>
        <lane id="11to2_1" index="1" speed="13.89" length="1250.00" shape="2413.60,795.20 3190.40,795.20"/>
        <lane id="11to2_2" index="2" speed="13.89" length="1250.00" shape="2413.60,798.40 3190.40,798.40"/>
    </edge>
    <edge id="11to3" from="11" to="3" priority="3" type="class2" length="1111.00">
        <lane id="11to3_0" index="0" speed="13.89" length="1111.00" shape="2392.00,786.40 2392.00,9.60"/>
        <lane id="11to3_1" index="1" speed="13.89" length="1111.00" shape="2395.20,786.40 2395.20,9.60"/>
        <lane id="11to3_2" index="2" speed="13.89" length="1111.00" shape="2398.40,786.40 2398.40,9.60"/>
    </edge>
    <edge id="11to7" from="11" to="7" priority="2" type="class3" length="875.00">
        <lane id="11to7_0" index="0" speed="9.72" length="875.00" shape="2404.80,813.60 2404.80,1589.60"/>
        <lane id="11to7_1" index="1" speed="9.72" length="875.00" shape="2401.60,813.60 2401.60,1589.60"/>
    </edge>
    <edge id="12to1" from="12" to="1" priority="3" type="class2" length="1250.00">
        <lane id="12to1_0" index="0" speed="13.89" length="1250.00" shape="1589.60,2408.00 809.60,2408.00"/>
        <lane id="12to1_1" index="1" speed="13.89" length="1250.00" shape="1589.60,2404.80 809.60,2404.80"/>
        <lane id="12to1_2" index="2" speed="13.89" length="1250.00" shape="1589.60,2401.60 809.60,2401.60"/>
    </edge>
    <edge id="12to6" from="12" to="6" priority="2" type="class3" length="681.00">
        <lane id="12to6_0" index="0" speed="9.72" length="681.00" shape="1595.20,2385.64 1595.20,1610.40"/>
        <lane id="12to6_1" index="1" speed="9.72" length="681.00" shape="1598.40,2385.64 1598.40,1610.40"/>
    </edge>
    <edge id="12to8" from="12" to="8" priority="2" type="class3" length="1361.00">
        <lane id="12to8_0" index="0" speed="9.72" length="1361.00" shape="1610.69,2389.29 3170.03,1609.62"/>
        <lane id="12to8_1" index="1" speed="9.72" length="1361.00" shape="1612.12,2392.15 3171.46,1612.48"/>
    </edge>
    <edge id="13to3" from="13" to="3" priority="3" type="class2" length="1528.00">
        <lane id="13to3_0" index="0" speed="13.89" length="1528.00" shape="1601.11,-8.00 2390.40,-8.00"/>
        <lane id="13to3_1" index="1" speed="13.89" length="1528.00" shape="1601.11,-4.80 2390.40,-4.80"/>
        <lane id="13to3_2" index="2" speed="13.89" length="1528.00" shape="1601.11,-1.60 2390.40,-1.60"/>
    </edge>
    <edge id="13to9" from="13" to="9" priority="2" type="class3" length="875.00">
        <lane id="13to9_0" index="0" speed="9.72" length="875.00" shape="1597.15,9.64 817.15,789.64"/>
        <lane id="13to9_1" index="1" speed="9.72" length="875.00" shape="1594.89,7.38 814.89,787.38"/>
    </edge>
    <edge id="1to12" from="1" to="12" priority="3" type="class2" length="1250.00">
        <lane id="1to12_0" index="0" speed="13.89" length="1250.00" shape="809.60,2392.00 1589.60,2392.00"/>
        <lane id="1to12_1" index="1" speed="13.89" length="1250.00" shape="809.60,2395.20 1589.60,2395.20"/>
        <lane id="1to12_2" index="2" speed="13.89" length="1250.00" shape="809.60,2398.40 1589.60,2398.40"/>
    </edge>
    <edge id="1to5" from="1" to="5" priority="3" type="class2" length="972.00">
        <lane id="1to5_0" index="0" speed="13.89" length="972.00" shape="792.00,2390.40 792.00,1613.60"/>
        <lane id="1to5_1" index="1" speed="13.89" length="972.00" shape="795.20,2390.40 795.20,1613.60"/>
        <lane id="1to5_2" index="2" speed="13.89" length="972.00" shape="798.40,2390.40 798.40,1613.60"/>
    </edge>
    <edge id="2to11" from="2" to="11" priority="3" type="class2" length="1250.00">
        <lane id="2to11_0" index="0" speed="13.89" length="1250.00" shape="3190.40,808.00 2413.60,808.00"/>
        <lane id="2to11_1" index="1" speed="13.89" length="1250.00" shape="3190.40,804.80 2413.60,804.80"/>
        <lane id="2to11_2" index="2" speed="13.89" length="1250.00" shape="3190.40,801.60 2413.60,801.60"/>
    </edge>
    <edge id="2to8" from="2" to="8" priority="3" type="class2" length="1250.00">
        <lane id="2to8_0" index="0" speed="13.89" length="1250.00" shape="3208.00,809.60 3208.00,1589.60"/>
        <lane id="2to8_1" index="1" speed="13.89" length="1250.00" shape="3204.80,809.60 3204.80,1589.60"/>
        <lane id="2to8_2" index="2" speed="13.89" length="1250.00" shape="3201.60,809.60 3201.60,1589.60"/>
    </edge>
    <edge id="3to11" from="3" to="11" priority="3" type="class2" length="1111.00">
        <lane id="3to11_0" index="0" speed="13.89" length="1111.00" shape="2408.00,9.60 2408.00,786.40"/>
        <lane id="3to11_1" index="1" speed="13.89" length="1111.00" shape="2404.80,9.60 2404.80,786.40"/>
        <lane id="3to11_2" index="2" speed="13.89" length="1111.00" shape="2401.60,9.60 2401.60,786.40"/>
    </edge>
    <edge id="3to13" from="3" to="13" priority="3" type="class2" length="1528.00">
        <lane id="3to13_0" index="0" speed="13.89" length="1528.00" shape="2390.40,8.00 1601.11,8.00"/>
        <lane id="3to13_1" index="1" speed="13.89" length="1528.00" shape="2390.40,4.80 1601.11,4.80"/>
        <lane id="3to13_2" index="2" speed="13.89" length="1528.00" shape="2390.40,1.60 1601.11,1.60"/>
    </edge>
    <edge id="4to5" from="4" to="5" priority="3" type="class2" length="1250.00">
        <lane id="4to5_0" index="0" speed="13.89" length="1250.00" shape="23.18,1592.00 786.40,1592.00"/>
        <lane id="4to5_1" index="1" speed="13.89" length="1250.00" shape="23.18,1595.20 786.40,1595.20"/>
        <lane id="4to5_2" index="2" speed="13.89" length="1250.00" shape="23.18,1598.40 786.40,1598.40"/>
    </edge>
    <edge id="4to9" from="4" to="9" priority="3" type="class2" length="1667.00">
        <lane id="4to9_0" index="0" speed="13.89" length="1667.00" shape="10.73,1577.95 778.33,810.36"/>
        <lane id="4to9_1" index="1" speed="13.89" length="1667.00" shape="12.99,1580.22 780.59,812.62"/>
        <lane id="4to9_2" index="2" speed="13.89" length="1667.00" shape="15.26,1582.48 782.85,814.89"/>
    </edge>
    <edge id="5to1" from="5" to="1" priority="3" type="class2" length="972.00">
        <lane id="5to1_0" index="0" speed="13.89" length="972.00" shape="808.00,1613.60 808.00,2390.40"/>
        <lane id="5to1_1" index="1" speed="13.89" length="972.00" shape="804.80,1613.60 804.80,2390.40"/>
        <lane id="5to1_2" index="2" speed="13.89" length="972.00" shape="801.60,1613.60 801.60,2390.40"/>
    </edge>
    <edge id="5to4" from="5" to="4" priority="3" type="class2" length="1250.00">
        <lane id="5to4_0" index="0" speed="13.89" length="1250.00" shape="786.40,1608.00 23.18,1608.00"/>
        <lane id="5to4_1" index="1" speed="13.89" length="1250.00" shape="786.40,1604.80 23.18,1604.80"/>
        <lane id="5to4_2" index="2" speed="13.89" length="1250.00" shape="786.40,1601.60 23.18,1601.60"/>
    </edge>
    <edge id="5to6" from="5" to="6" priority="2" type="class3" length="292.00">
        <lane id="5to6_0" index="0" speed="9.72" length="292.00" shape="813.60,1595.20 1589.60,1595.20"/>
        <lane id="5to6_1" index="1" speed="9.72" length="292.00" shape="813.60,1598.40 1589.60,1598.40"/>
    </edge>
    <edge id="5to9" from="5" to="9" priority="2" type="class3" length="875.00">
        <lane id="5to9_0" index="0" speed="9.72" length="875.00" shape="795.20,1586.40 795.20,823.98"/>
        <lane id="5to9_1" index="1" speed="9.72" length="875.00" shape="798.40,1586.40 798.40,823.98"/>
    </edge>
    <edge id="6to10" from="6" to="10" priority="2" type="class3" length="1264.00">
        <lane id="6to10_0" index="0" speed="9.72" length="1264.00" shape="1595.20,1589.60 1595.20,810.40"/>
        <lane id="6to10_1" index="1" speed="9.72" length="1264.00" shape="1598.40,1589.60 1598.40,810.40"/>
    </edge>
    <edge id="6to12" from="6" to="12" priority="2" type="class3" length="681.00">
        <lane id="6to12_0" index="0" speed="9.72" length="681.00" shape="1604.80,1610.40 1604.80,2385.64"/>
        <lane id="6to12_1" index="1" speed="9.72" length="681.00" shape="1601.60,1610.40 1601.60,2385.64"/>
    </edge>
    <edge id="6to5" from="6" to="5" priority="2" type="class3" length="292.00">
        <lane id="6to5_0" index="0" speed="9.72" length="292.00" shape="1589.60,1604.80 813.60,1604.80"/>
        <lane id="6to5_1" index="1" speed="9.72" length="292.00" shape="1589.60,1601.60 813.60,1601.60"/>
    </edge>
    <edge id="6to7" from="6" to="7" priority="2" type="class3" length="486.00">
        <lane id="6to7_0" index="0" speed="9.72" length="486.00" shape="1610.40,1595.20 2389.60,1595.20"/>
        <lane id="6to7_1" index="1" speed="9.72" length="486.00" shape="1610.40,1598.40 2389.60,1598.40"/>
    </edge>
    <edge id="7to11" from="7" to="11" priority="2" type="class3" length="875.00">
        <lane id="7to11_0" index="0" speed="9.72" length="875.00" shape="2395.20,1589.60 2395.20,813.60"/>
        <lane id="7to11_1" index="1" speed="9.72" length="875.00" shape="2398.40,1589.60 2398.40,813.60"/>
    </edge>
    <edge id="7to6" from="7" to="6" priority="2" type="class3" length="486.00">
        <lane id="7to6_0" index="0" speed="9.72" length="486.00" shape="2389.60,1604.80 1610.40,1604.80"/>
        <lane id="7to6_1" index="1" speed="9.72" length="486.00" shape="2389.60,1601.60 1610.40,1601.60"/>
    </edge>
    <edge id="7to8" from="7" to="8" priority="2" type="class3" length="486.00">
        <lane id="7to8_0" index="0" speed="9.72" length="486.00" shape="2410.40,1595.20 3168.89,1595.20"/>
        <lane id="7to8_1" index="1" speed="9.72" length="486.00" shape="2410.40,1598.40 3168.89,1598.40"/>
    </edge>
    <edge id="8to12" from="8" to="12" priority="2" type="class3" length="1361.00">
        <lane id="8to12_0" index="0" speed="9.72" length="1361.00" shape="3174.32,1618.21 1614.99,2397.87"/>
        <lane id="8to12_1" index="1" speed="9.72" length="1361.00" shape="3172.89,1615.34 1613.56,2395.01"/>
    </edge>
    <edge id="8to2" from="8" to="2" priority="3" type="class2" length="1250.00">
        <lane id="8to2_0" index="0" speed="13.89" length="1250.00" shape="3192.00,1589.60 3192.00,809.60"/>
        <lane id="8to2_1" index="1" speed="13.89" length="1250.00" shape="3195.20,1589.60 3195.20,809.60"/>
        <lane id="8to2_2" index="2" speed="13.89" length="1250.00" shape="3198.40,1589.60 3198.40,809.60"/>
    </edge>
    <edge id="8to7" from="8" to="7" priority="2" type="class3" length="486.00">
        <lane id="8to7_0" index="0" speed="9.72" length="486.00" shape="3168.89,1604.80 2410.40,1604.80"/>
        <lane id="8to7_1" index="1" speed="9.72" length="486.00" shape="3168.89,1601.60 2410.40,1601.60"/>
    </edge>
    <edge id="9to10" from="9" to="10" priority="2" type="class3" length="972.00">
        <lane id="9to10_0" index="0" speed="9.72" length="972.00" shape="819.45,795.20 1589.60,795.20"/>
        <lane id="9to10_1" index="1" speed="9.72" length="972.00" shape="819.45,798.40 1589.60,798.40"/>
    </edge>
    <edge id="9to13" from="9" to="13" priority="2" type="class3" length="875.00">
        <lane id="9to13_0" index="0" speed="9.72" length="875.00" shape="810.36,782.85 1590.36,2.85"/>
        <lane id="9to13_1" index="1" speed="9.72" length="875.00" shape="812.62,785.11 1592.62,5.11"/>
    </edge>
    <edge id="9to4" from="9" to="4" priority="3" type="class2" length="1667.00">
        <lane id="9to4_0" index="0" speed="13.89" length="1667.00" shape="789.64,821.67 22.05,1589.27"/>
        <lane id="9to4_1" index="1" speed="13.89" length="1667.00" shape="787.38,819.41 19.78,1587.01"/>
        <lane id="9to4_2" index="2" speed="13.89" length="1667.00" shape="785.11,817.15 17.52,1584.74"/>
    </edge>
    <edge id="9to5" from="9" to="5" priority="2" type="class3" length="875.00">
        <lane id="9to5_0" index="0" speed="9.72" length="875.00" shape="804.80,823.98 804.80,1586.40"/>
        <lane id="9to5_1" index="1" speed="9.72" length="875.00" shape="801.60,823.98 801.60,1586.40"/>
    </edge>

    <tlLogic id="10" type="static" programID="0" offset="0">
        <phase duration="42" state="rrrGGGGGg"/>
        <phase duration="3"  state="rrrGyyyyy"/>
        <phase duration="42" state="GGGGrrrrr"/>
        <phase duration="3"  state="yyyGrrrrr"/>
    </tlLogic>
    <tlLogic id="11" type="static" programID="0" offset="0">
        <phase duration="33" state="rrrrrGGGgrrrrGGGGg"/>
        <phase duration="3"  state="rrrrryyygrrrryyyyg"/>
        <phase duration="6"  state="rrrrrrrrGrrrrrrrrG"/>
        <phase duration="3"  state="rrrrrrrryrrrrrrrry"/>
        <phase duration="33" state="GGGGgrrrrGGGgrrrrr"/>
        <phase duration="3"  state="yyyygrrrryyygrrrrr"/>
        <phase duration="6"  state="rrrrGrrrrrrrGrrrrr"/>
        <phase duration="3"  state="rrrryrrrrrrryrrrrr"/>
    </tlLogic>
    <tlLogic id="12" type="static" programID="0" offset="0">
        <phase duration="42" state="GGGgrrrGGG"/>
        <phase duration="3"  state="yyyyrrrGyy"/>
        <phase duration="42" state="rrrrGGGGrr"/>
        <phase duration="3"  state="rrrryyyGrr"/>
    </tlLogic>
    <tlLogic id="5" type="static" programID="0" offset="0">
        <phase duration="33" state="GGGgrrrrrGGGGgrrrr"/>
        <phase duration="3"  state="yyygrrrrryyyygrrrr"/>
        <phase duration="6"  state="rrrGrrrrrrrrrGrrrr"/>
        <phase duration="3"  state="rrryrrrrrrrrryrrrr"/>
        <phase duration="33" state="rrrrGGGGgrrrrrGGGg"/>
        <phase duration="3"  state="rrrryyyygrrrrryyyg"/>
        <phase duration="6"  state="rrrrrrrrGrrrrrrrrG"/>
        <phase duration="3"  state="rrrrrrrryrrrrrrrry"/>
    </tlLogic>
    <tlLogic id="6" type="static" programID="0" offset="0">
        <phase duration="42" state="GGGgrrrrGGGgrrrr"/>
        <phase duration="3"  state="yyyyrrrryyyyrrrr"/>
        <phase duration="42" state="rrrrGGGgrrrrGGGg"/>
        <phase duration="3"  state="rrrryyyyrrrryyyy"/>
    </tlLogic>
    <tlLogic id="7" type="static" programID="0" offset="0">
        <phase duration="42" state="GGgrrrGGG"/>
        <phase duration="3"  state="yyyrrrGyy"/>
        <phase duration="42" state="rrrGGGGrr"/>
        <phase duration="3"  state="rrryyyGrr"/>
    </tlLogic>
    <tlLogic id="8" type="static" programID="0" offset="0">
        <phase duration="37" state="GGgrrrGGG"/>
        <phase duration="3"  state="GGgrrryyy"/>
        <phase duration="6"  state="GGGrrrrrr"/>
        <phase duration="3"  state="yyyrrrrrr"/>
        <phase duration="1"  state="rrrrrrrrr"/>
        <phase duration="36" state="rrrGGGGrr"/>
        <phase duration="3"  state="rrryyyyrr"/>
        <phase duration="1"  state="rrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="9" type="static" programID="0" offset="0">
        <phase duration="22" state="rrrrrrrrGGGGGGGgg"/>
        <phase duration="3"  state="rrrrrrrryyyyyGGgg"/>
        <phase duration="6"  state="rrrrrrrrrrrrrGGGG"/>
        <phase duration="3"  state="rrrrrrrrrrrrryyyy"/>
        <phase duration="1"  state="rrrrrrrrrrrrrrrrr"/>
        <phase duration="23" state="GGGGGrrrrrrrrrrrr"/>
        <phase duration="3"  state="yyyyyrrrrrrrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrr"/>
        <phase duration="23" state="rrrrGGGGGrrrrrrrr"/>
        <phase duration="3"  state="rrrryyyyyrrrrrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrrrrr"/>
    </tlLogic>

    <junction id="1" type="priority" x="800.00" y="2400.00" incLanes="12to1_0 12to1_1 12to1_2 5to1_0 5to1_1 5to1_2" intLanes=":1_0_0 :1_0_1 :1_0_2 :1_3_0 :1_3_1 :1_3_2" shape="809.60,2409.60 809.60,2390.40 790.40,2390.40 790.93,2396.27 792.53,2401.07 795.20,2404.80 798.93,2407.47 803.73,2409.07">
        <request index="0" response="000000" foes="000000" cont="0"/>
        <request index="1" response="000000" foes="000000" cont="0"/>
        <request index="2" response="000000" foes="000000" cont="0"/>
        <request index="3" response="000000" foes="000000" cont="0"/>
        <request index="4" response="000000" foes="000000" cont="0"/>
        <request index="5" response="000000" foes="000000" cont="0"/>
    </junction>
    <junction id="10" type="traffic_light" x="1600.00" y="800.00" incLanes="6to10_0 6to10_1 11to10_0 11to10_1 9to10_0 9to10_1" intLanes=":10_0_0 :10_0_1 :10_2_0 :10_3_0 :10_4_0 :10_4_1 :10_6_0 :10_6_1 :10_9_0" shape="1593.60,810.40 1606.40,810.40 1606.84,808.18 1607.40,807.40 1608.18,806.84 1609.18,806.51 1610.40,806.40 1610.40,793.60 1589.60,793.60 1589.60,806.40 1591.82,806.84 1592.60,807.40 1593.16,808.18 1593.49,809.18">
        <request index="0" response="000110000" foes="000110000" cont="0"/>
        <request index="1" response="000110000" foes="000110000" cont="0"/>
        <request index="2" response="111110000" foes="111110000" cont="0"/>
        <request index="3" response="000000000" foes="000000000" cont="0"/>
        <request index="4" response="000000000" foes="100000111" cont="0"/>
        <request index="5" response="000000000" foes="100000111" cont="0"/>
        <request index="6" response="000000000" foes="000000100" cont="0"/>
        <request index="7" response="000000000" foes="000000100" cont="0"/>
        <request index="8" response="000110000" foes="000110100" cont="1"/>
    </junction>
    <junction id="11" type="traffic_light" x="2400.00" y="800.00" incLanes="7to11_0 7to11_1 2to11_0 2to11_1 2to11_2 3to11_0 3to11_1 3to11_2 10to11_0 10to11_1" intLanes=":11_0_0 :11_1_0 :11_1_1 :11_1_2 :11_18_0 :11_5_0 :11_6_0 :11_6_1 :11_19_0 :11_9_0 :11_10_0 :11_10_1 :11_20_0 :11_13_0 :11_14_0 :11_14_1 :11_14_2 :11_21_0" shape="2393.60,813.60 2406.40,813.60 2407.20,811.38 2408.20,810.60 2409.60,810.04 2411.40,809.71 2413.60,809.60 2413.60,790.40 2411.38,789.96 2410.60,789.40 2410.04,788.62 2409.71,787.62 2409.60,786.40 2390.40,786.40 2390.29,788.60 2389.96,790.40 2389.40,791.80 2388.62,792.80 2387.62,793.40 2386.40,793.60 2386.40,806.40 2388.60,806.60 2390.40,807.20 2391.80,808.20 2392.80,809.60 2393.40,811.40">
        <request index="0"  response="000000000011000000" foes="000000000011000000" cont="0"/>
        <request index="1"  response="111110000111000000" foes="111111000111000000" cont="0"/>
        <request index="2"  response="111110000111000000" foes="111111000111000000" cont="0"/>
        <request index="3"  response="111110000111000000" foes="111111000111000000" cont="0"/>
        <request index="4"  response="111100110111000000" foes="111100110111000000" cont="1"/>
        <request index="5"  response="000000000000000000" foes="000000110000000000" cont="0"/>
        <request index="6"  response="000000000000010000" foes="100001110000011111" cont="0"/>
        <request index="7"  response="000001000000010000" foes="100001110000011111" cont="0"/>
        <request index="8"  response="011101000000010000" foes="011101110000011110" cont="1"/>
        <request index="9"  response="011100000000000000" foes="011100000000000000" cont="0"/>
        <request index="10" response="111100000111100000" foes="111100000111110000" cont="0"/>
        <request index="11" response="111100000111100000" foes="111100000111110000" cont="0"/>
        <request index="12" response="111100000111001110" foes="111100000111001110" cont="1"/>
        <request index="13" response="000000000000000000" foes="000000000000001110" cont="0"/>
        <request index="14" response="000001000000000000" foes="000001111100011110" cont="0"/>
        <request index="15" response="000001000000000000" foes="000001111100011110" cont="0"/>
        <request index="16" response="000001000000010000" foes="000001111100011110" cont="0"/>
        <request index="17" response="000001000011010000" foes="000001110011011110" cont="1"/>
    </junction>
    <junction id="12" type="traffic_light" x="1600.00" y="2400.00" incLanes="8to12_0 8to12_1 6to12_0 6to12_1 1to12_0 1to12_1 1to12_2" intLanes=":12_0_0 :12_0_1 :12_0_2 :12_10_0 :12_4_0 :12_5_0 :12_5_1 :12_7_0 :12_8_0 :12_8_1" shape="1615.70,2399.30 1609.98,2387.86 1607.99,2388.41 1607.29,2388.20 1606.80,2387.67 1606.50,2386.82 1606.40,2385.64 1593.60,2385.64 1593.16,2388.29 1592.60,2389.21 1591.82,2389.87 1590.82,2390.27 1589.60,2390.40 1589.60,2409.60 1595.53,2409.27 1599.81,2408.33 1603.21,2406.81 1606.48,2404.76 1610.39,2402.25">
        <request index="0" response="0000000000" foes="0001100000" cont="0"/>
        <request index="1" response="0000000000" foes="0001100000" cont="0"/>
        <request index="2" response="0000000000" foes="0001100000" cont="0"/>
        <request index="3" response="1100000000" foes="1101100000" cont="1"/>
        <request index="4" response="1100000000" foes="1100000000" cont="0"/>
        <request index="5" response="1100001111" foes="1100001111" cont="0"/>
        <request index="6" response="1100001111" foes="1100001111" cont="0"/>
        <request index="7" response="0000000000" foes="0000000000" cont="0"/>
        <request index="8" response="0000000000" foes="0001111000" cont="0"/>
        <request index="9" response="0000000000" foes="0001111000" cont="0"/>
    </junction>
    <junction id="13" type="priority" x="1600.00" y="0.00" incLanes="3to13_0 3to13_1 3to13_2 9to13_0 9to13_1" intLanes=":13_0_0 :13_0_1 :13_2_0 :13_2_1 :13_2_2" shape="1601.11,9.60 1601.11,-9.60 1597.74,-6.82 1595.06,-4.20 1592.40,-1.53 1590.28,0.64 1589.23,1.72 1598.28,10.77 1599.11,10.12 1599.57,9.89 1600.06,9.73 1600.57,9.63">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="2" type="priority" x="3200.00" y="800.00" incLanes="8to2_0 8to2_1 8to2_2 11to2_0 11to2_1 11to2_2" intLanes=":2_0_0 :2_0_1 :2_0_2 :2_3_0 :2_3_1 :2_3_2" shape="3190.40,809.60 3209.60,809.60 3209.07,803.73 3207.47,798.93 3204.80,795.20 3201.07,792.53 3196.27,790.93 3190.40,790.40">
        <request index="0" response="000000" foes="000000" cont="0"/>
        <request index="1" response="000000" foes="000000" cont="0"/>
        <request index="2" response="000000" foes="000000" cont="0"/>
        <request index="3" response="000000" foes="000000" cont="0"/>
        <request index="4" response="000000" foes="000000" cont="0"/>
        <request index="5" response="000000" foes="000000" cont="0"/>
    </junction>
    <junction id="3" type="priority" x="2400.00" y="0.00" incLanes="11to3_0 11to3_1 11to3_2 13to3_0 13to3_1 13to3_2" intLanes=":3_0_0 :3_0_1 :3_0_2 :3_3_0 :3_3_1 :3_3_2" shape="2390.40,9.60 2409.60,9.60 2409.07,3.73 2407.47,-1.07 2404.80,-4.80 2401.07,-7.47 2396.27,-9.07 2390.40,-9.60">
        <request index="0" response="000000" foes="000000" cont="0"/>
        <request index="1" response="000000" foes="000000" cont="0"/>
        <request index="2" response="000000" foes="000000" cont="0"/>
        <request index="3" response="000000" foes="000000" cont="0"/>
        <request index="4" response="000000" foes="000000" cont="0"/>
        <request index="5" response="000000" foes="000000" cont="0"/>
    </junction>
    <junction id="4" type="priority" x="0.00" y="1600.00" incLanes="5to4_0 5to4_1 5to4_2 9to4_0 9to4_1 9to4_2" intLanes=":4_0_0 :4_0_1 :4_0_2 :4_3_0 :4_3_1 :4_3_2" shape="23.18,1609.60 23.18,1590.40 9.60,1576.82 0.87,1586.84 -3.46,1595.03 -3.39,1601.41 1.07,1605.96 9.92,1608.69">
        <request index="0" response="000000" foes="000000" cont="0"/>
        <request index="1" response="000000" foes="000000" cont="0"/>
        <request index="2" response="000000" foes="000000" cont="0"/>
        <request index="3" response="000000" foes="000000" cont="0"/>
        <request index="4" response="000000" foes="000000" cont="0"/>
        <request index="5" response="000000" foes="000000" cont="0"/>
    </junction>
    <junction id="5" type="traffic_light" x="800.00" y="1600.00" incLanes="1to5_0 1to5_1 1to5_2 6to5_0 6to5_1 9to5_0 9to5_1 4to5_0 4to5_1 4to5_2" intLanes=":5_0_0 :5_1_0 :5_1_1 :5_18_0 :5_4_0 :5_5_0 :5_5_1 :5_5_2 :5_19_0 :5_9_0 :5_10_0 :5_10_1 :5_10_2 :5_20_0 :5_14_0 :5_15_0 :5_15_1 :5_21_0" shape="790.40,1613.60 809.60,1613.60 809.71,1611.40 810.04,1609.60 810.60,1608.20 811.38,1607.20 812.38,1606.60 813.60,1606.40 813.60,1593.60 811.40,1593.40 809.60,1592.80 808.20,1591.80 807.20,1590.40 806.60,1588.60 806.40,1586.40 793.60,1586.40 792.80,1588.62 791.80,1589.40 790.40,1589.96 788.60,1590.29 786.40,1590.40 786.40,1609.60 788.62,1610.04 789.40,1610.60 789.96,1611.38 790.29,1612.38">
        <request index="0"  response="000000000000000000" foes="000000000011100000" cont="0"/>
        <request index="1"  response="100000000000000000" foes="111110000111100000" cont="0"/>
        <request index="2"  response="100000000100000000" foes="111110000111100000" cont="0"/>
        <request index="3"  response="100001110100000000" foes="111001110111100000" cont="1"/>
        <request index="4"  response="000001110000000000" foes="000001110000000000" cont="0"/>
        <request index="5"  response="000011110000001111" foes="100011110000001111" cont="0"/>
        <request index="6"  response="000011110000001111" foes="100011110000001111" cont="0"/>
        <request index="7"  response="000011110000001111" foes="100011110000001111" cont="0"/>
        <request index="8"  response="011011110000001110" foes="011011110000001110" cont="1"/>
        <request index="9"  response="000000000000000000" foes="011000000000000000" cont="0"/>
        <request index="10" response="000000000100000000" foes="111000000111111000" cont="0"/>
        <request index="11" response="000000000100000000" foes="111000000111111000" cont="0"/>
        <request index="12" response="100000000100000000" foes="111000000111111000" cont="0"/>
        <request index="13" response="100000000100000110" foes="111000000111100110" cont="1"/>
        <request index="14" response="000000000000000110" foes="000000000000000110" cont="0"/>
        <request index="15" response="000011111000001110" foes="000011111100001110" cont="0"/>
        <request index="16" response="000011111000001110" foes="000011111100001110" cont="0"/>
        <request index="17" response="000011110011101110" foes="000011110011101110" cont="1"/>
    </junction>
    <junction id="6" type="traffic_light" x="1600.00" y="1600.00" incLanes="12to6_0 12to6_1 7to6_0 7to6_1 10to6_0 10to6_1 5to6_0 5to6_1" intLanes=":6_0_0 :6_1_0 :6_1_1 :6_16_0 :6_4_0 :6_5_0 :6_5_1 :6_17_0 :6_8_0 :6_9_0 :6_9_1 :6_18_0 :6_12_0 :6_13_0 :6_13_1 :6_19_0" shape="1593.60,1610.40 1606.40,1610.40 1606.84,1608.18 1607.40,1607.40 1608.18,1606.84 1609.18,1606.51 1610.40,1606.40 1610.40,1593.60 1608.18,1593.16 1607.40,1592.60 1606.84,1591.82 1606.51,1590.82 1606.40,1589.60 1593.60,1589.60 1593.16,1591.82 1592.60,1592.60 1591.82,1593.16 1590.82,1593.49 1589.60,1593.60 1589.60,1606.40 1591.82,1606.84 1592.60,1607.40 1593.16,1608.18 1593.49,1609.18">
        <request index="0"  response="0000000000000000" foes="0000000001100000" cont="0"/>
        <request index="1"  response="1000000000000000" foes="1111100011100000" cont="0"/>
        <request index="2"  response="1000000010000000" foes="1111100011100000" cont="0"/>
        <request index="3"  response="1000011010000000" foes="1110011011100000" cont="1"/>
        <request index="4"  response="0000011000000000" foes="0000011000000000" cont="0"/>
        <request index="5"  response="0000111000001111" foes="1000111000001111" cont="0"/>
        <request index="6"  response="0000111000001111" foes="1000111000001111" cont="0"/>
        <request index="7"  response="0110111000001110" foes="0110111000001110" cont="1"/>
        <request index="8"  response="0000000000000000" foes="0110000000000000" cont="0"/>
        <request index="9"  response="0000000010000000" foes="1110000011111000" cont="0"/>
        <request index="10" response="1000000010000000" foes="1110000011111000" cont="0"/>
        <request index="11" response="1000000010000110" foes="1110000011100110" cont="1"/>
        <request index="12" response="0000000000000110" foes="0000000000000110" cont="0"/>
        <request index="13" response="0000111100001110" foes="0000111110001110" cont="0"/>
        <request index="14" response="0000111100001110" foes="0000111110001110" cont="0"/>
        <request index="15" response="0000111001101110" foes="0000111001101110" cont="1"/>
    </junction>
    <junction id="7" type="traffic_light" x="2400.00" y="1600.00" incLanes="8to7_0 8to7_1 11to7_0 11to7_1 6to7_0 6to7_1" intLanes=":7_0_0 :7_0_1 :7_9_0 :7_3_0 :7_3_1 :7_5_0 :7_6_0 :7_7_0 :7_7_1" shape="2410.40,1606.40 2410.40,1593.60 2408.18,1593.16 2407.40,1592.60 2406.84,1591.82 2406.51,1590.82 2406.40,1589.60 2393.60,1589.60 2393.16,1591.82 2392.60,1592.60 2391.82,1593.16 2390.82,1593.49 2389.60,1593.60 2389.60,1606.40">
        <request index="0" response="000000000" foes="000100000" cont="0"/>
        <request index="1" response="000000000" foes="000100000" cont="0"/>
        <request index="2" response="110000000" foes="110100000" cont="1"/>
        <request index="3" response="110000000" foes="110000000" cont="0"/>
        <request index="4" response="110000000" foes="110000000" cont="0"/>
        <request index="5" response="110000111" foes="110000111" cont="0"/>
        <request index="6" response="000000000" foes="000000000" cont="0"/>
        <request index="7" response="000000000" foes="000111100" cont="0"/>
        <request index="8" response="000000000" foes="000111100" cont="0"/>
    </junction>
    <junction id="8" type="traffic_light" x="3200.00" y="1600.00" incLanes="2to8_0 2to8_1 2to8_2 7to8_0 7to8_1 12to8_0 12to8_1" intLanes=":8_0_0 :8_0_1 :8_9_0 :8_3_0 :8_3_1 :8_5_0 :8_6_0 :8_7_0 :8_7_1" shape="3209.60,1589.60 3190.40,1589.60 3188.01,1591.82 3185.02,1592.60 3180.84,1593.16 3175.46,1593.49 3168.89,1593.60 3168.89,1606.40 3169.31,1608.19 3175.04,1619.64 3185.60,1614.00 3194.24,1608.62 3200.96,1603.49 3205.76,1598.61 3208.64,1593.98">
        <request index="0" response="000000000" foes="000100000" cont="0"/>
        <request index="1" response="000000000" foes="000100000" cont="0"/>
        <request index="2" response="110000000" foes="110100000" cont="1"/>
        <request index="3" response="110000000" foes="110000000" cont="0"/>
        <request index="4" response="110000000" foes="110000000" cont="0"/>
        <request index="5" response="110000111" foes="110000111" cont="0"/>
        <request index="6" response="000000000" foes="000000000" cont="0"/>
        <request index="7" response="000000000" foes="000111100" cont="0"/>
        <request index="8" response="000000000" foes="000111100" cont="0"/>
    </junction>
    <junction id="9" type="traffic_light" x="800.00" y="800.00" incLanes="5to9_0 5to9_1 10to9_0 10to9_1 13to9_0 13to9_1 4to9_0 4to9_1 4to9_2" intLanes=":9_0_0 :9_1_0 :9_1_1 :9_3_0 :9_4_0 :9_5_0 :9_5_1 :9_7_0 :9_8_0 :9_9_0 :9_10_0 :9_10_1 :9_10_2 :9_13_0 :9_13_1 :9_17_0 :9_18_0" shape="793.60,823.98 806.40,823.98 806.76,818.61 807.85,814.21 809.66,810.79 812.20,808.35 815.46,806.89 819.45,806.40 819.45,793.60 817.54,793.29 817.16,792.89 817.15,792.34 817.53,791.64 818.28,790.77 809.23,781.72 777.20,809.23 790.77,822.80 792.34,821.68 792.89,821.68 793.29,822.07 793.52,822.83">
        <request index="0"  response="00001110000000000" foes="00001110000000000" cont="0"/>
        <request index="1"  response="11111110000000000" foes="11111110011100000" cont="0"/>
        <request index="2"  response="11111110000000000" foes="11111110011100000" cont="0"/>
        <request index="3"  response="11000001000000000" foes="11000001011100000" cont="0"/>
        <request index="4"  response="00000000000000000" foes="00000000000000000" cont="0"/>
        <request index="5"  response="10001111000001110" foes="10001111000001110" cont="0"/>
        <request index="6"  response="10001111000001110" foes="10001111000001110" cont="0"/>
        <request index="7"  response="01111111000001110" foes="01111111000001110" cont="0"/>
        <request index="8"  response="00000000000000000" foes="00000000000000000" cont="0"/>
        <request index="9"  response="00000000000000000" foes="11000000011101000" cont="0"/>
        <request index="10" response="00000000000000000" foes="11000000011100111" cont="0"/>
        <request index="11" response="00000000000000000" foes="11000000011100111" cont="0"/>
        <request index="12" response="00000000000000000" foes="11000000011100111" cont="0"/>
        <request index="13" response="00000000000000000" foes="00000000010000110" cont="0"/>
        <request index="14" response="00000000000000000" foes="00000000010000110" cont="0"/>
        <request index="15" response="00001111000000000" foes="00001111010001110" cont="1"/>
        <request index="16" response="00001111000000000" foes="00001111001101110" cont="1"/>
    </junction>

    <junction id=":10_9_0" type="internal" x="1594.56" y="799.11" incLanes=":10_8_0 11to10_0 11to10_1" intLanes=":10_2_0 :10_4_0 :10_4_1"/>
    <junction id=":11_18_0" type="internal" x="2399.58" y="806.57" incLanes=":11_4_0 3to11_0 3to11_1" intLanes=":11_6_0 :11_6_1 :11_8_0 :11_9_0 :11_10_0 :11_10_1 :11_14_0 :11_14_1 :11_14_2 :11_17_0"/>
    <junction id=":11_19_0" type="internal" x="2408.64" y="800.89" incLanes=":11_8_0 10to11_0 10to11_1" intLanes=":11_1_0 :11_1_1 :11_1_2 :11_4_0 :11_10_0 :11_10_1 :11_12_0 :11_13_0 :11_14_0 :11_14_1 :11_14_2"/>
    <junction id=":11_20_0" type="internal" x="2400.89" y="791.36" incLanes=":11_12_0 7to11_0 7to11_1" intLanes=":11_0_0 :11_1_0 :11_1_1 :11_1_2 :11_6_0 :11_6_1 :11_8_0 :11_14_0 :11_14_1 :11_14_2 :11_17_0"/>
    <junction id=":11_21_0" type="internal" x="2393.43" y="799.58" incLanes=":11_17_0 2to11_0 2to11_1" intLanes=":11_1_0 :11_1_1 :11_1_2 :11_4_0 :11_5_0 :11_6_0 :11_6_1 :11_10_0 :11_10_1 :11_12_0"/>
    <junction id=":12_10_0" type="internal" x="1608.78" y="2396.63" incLanes=":12_3_0 1to12_1 1to12_2" intLanes=":12_5_0 :12_5_1 :12_8_0 :12_8_1"/>
    <junction id=":5_18_0" type="internal" x="799.11" y="1608.64" incLanes=":5_3_0 9to5_0 9to5_1" intLanes=":5_5_0 :5_5_1 :5_5_2 :5_8_0 :5_9_0 :5_10_0 :5_10_1 :5_10_2 :5_15_0 :5_15_1 :5_17_0"/>
    <junction id=":5_19_0" type="internal" x="806.57" y="1600.42" incLanes=":5_8_0 4to5_0 4to5_1" intLanes=":5_1_0 :5_1_1 :5_3_0 :5_10_0 :5_10_1 :5_10_2 :5_13_0 :5_14_0 :5_15_0 :5_15_1"/>
    <junction id=":5_20_0" type="internal" x="800.42" y="1593.43" incLanes=":5_13_0 1to5_0 1to5_1" intLanes=":5_0_0 :5_1_0 :5_1_1 :5_5_0 :5_5_1 :5_5_2 :5_8_0 :5_15_0 :5_15_1 :5_17_0"/>
    <junction id=":5_21_0" type="internal" x="791.36" y="1599.11" incLanes=":5_17_0 6to5_0 6to5_1" intLanes=":5_1_0 :5_1_1 :5_3_0 :5_4_0 :5_5_0 :5_5_1 :5_5_2 :5_10_0 :5_10_1 :5_10_2 :5_13_0"/>
    <junction id=":6_16_0" type="internal" x="1599.11" y="1605.44" incLanes=":6_3_0 10to6_0 10to6_1" intLanes=":6_5_0 :6_5_1 :6_7_0 :6_8_0 :6_9_0 :6_9_1 :6_13_0 :6_13_1 :6_15_0"/>
    <junction id=":6_17_0" type="internal" x="1605.44" y="1600.89" incLanes=":6_7_0 5to6_0 5to6_1" intLanes=":6_1_0 :6_1_1 :6_3_0 :6_9_0 :6_9_1 :6_11_0 :6_12_0 :6_13_0 :6_13_1"/>
    <junction id=":6_18_0" type="internal" x="1600.89" y="1594.56" incLanes=":6_11_0 12to6_0 12to6_1" intLanes=":6_0_0 :6_1_0 :6_1_1 :6_5_0 :6_5_1 :6_7_0 :6_13_0 :6_13_1 :6_15_0"/>
    <junction id=":6_19_0" type="internal" x="1594.56" y="1599.11" incLanes=":6_15_0 7to6_0 7to6_1" intLanes=":6_1_0 :6_1_1 :6_3_0 :6_4_0 :6_5_0 :6_5_1 :6_9_0 :6_9_1 :6_11_0"/>
    <junction id=":7_9_0" type="internal" x="2405.44" y="1600.89" incLanes=":7_2_0 6to7_0 6to7_1" intLanes=":7_5_0 :7_7_0 :7_7_1"/>
    <junction id=":8_9_0" type="internal" x="3199.42" y="1594.93" incLanes=":8_2_0 12to8_0 12to8_1" intLanes=":8_5_0 :8_7_0 :8_7_1"/>
    <junction id=":9_17_0" type="internal" x="789.55" y="809.18" incLanes=":9_15_0 13to9_0 13to9_1" intLanes=":9_1_0 :9_1_1 :9_3_0 :9_7_0 :9_8_0 :9_9_0 :9_10_0 :9_10_1 :9_10_2"/>
    <junction id=":9_18_0" type="internal" x="785.28" y="813.49" incLanes=":9_16_0 13to9_0 13to9_1" intLanes=":9_1_0 :9_1_1 :9_3_0 :9_4_0 :9_5_0 :9_5_1 :9_9_0 :9_10_0 :9_10_1 :9_10_2"/>

    <connection from="10to11" to="11to3" fromLane="0" toLane="0" via=":11_13_0" tl="11" linkIndex="13" dir="r" state="O"/>
    <connection from="10to11" to="11to2" fromLane="0" toLane="0" via=":11_14_0" tl="11" linkIndex="14" dir="s" state="O"/>
    <connection from="10to11" to="11to2" fromLane="1" toLane="1" via=":11_14_1" tl="11" linkIndex="15" dir="s" state="O"/>
    <connection from="10to11" to="11to2" fromLane="1" toLane="2" via=":11_14_2" tl="11" linkIndex="16" dir="s" state="O"/>
    <connection from="10to11" to="11to7" fromLane="1" toLane="1" via=":11_17_0" tl="11" linkIndex="17" dir="l" state="o"/>
    <connection from="10to6" to="6to7" fromLane="0" toLane="0" via=":6_8_0" tl="6" linkIndex="8" dir="r" state="O"/>
    <connection from="10to6" to="6to12" fromLane="0" toLane="0" via=":6_9_0" tl="6" linkIndex="9" dir="s" state="O"/>
    <connection from="10to6" to="6to12" fromLane="1" toLane="1" via=":6_9_1" tl="6" linkIndex="10" dir="s" state="O"/>
    <connection from="10to6" to="6to5" fromLane="1" toLane="1" via=":6_11_0" tl="6" linkIndex="11" dir="l" state="o"/>
    <connection from="10to9" to="9to5" fromLane="0" toLane="0" via=":9_4_0" tl="9" linkIndex="4" dir="r" state="O"/>
    <connection from="10to9" to="9to4" fromLane="0" toLane="1" via=":9_5_0" tl="9" linkIndex="5" dir="R" state="o"/>
    <connection from="10to9" to="9to4" fromLane="1" toLane="2" via=":9_5_1" tl="9" linkIndex="6" dir="R" state="o"/>
    <connection from="10to9" to="9to13" fromLane="1" toLane="1" via=":9_7_0" tl="9" linkIndex="7" dir="l" state="o"/>
    <connection from="11to10" to="10to6" fromLane="0" toLane="0" via=":10_3_0" tl="10" linkIndex="3" dir="r" state="O"/>
    <connection from="11to10" to="10to9" fromLane="0" toLane="0" via=":10_4_0" tl="10" linkIndex="4" dir="s" state="O"/>
    <connection from="11to10" to="10to9" fromLane="1" toLane="1" via=":10_4_1" tl="10" linkIndex="5" dir="s" state="O"/>
    <connection from="11to2" to="2to8" fromLane="0" toLane="0" via=":2_3_0" dir="l" state="M"/>
    <connection from="11to2" to="2to8" fromLane="1" toLane="1" via=":2_3_1" dir="l" state="M"/>
    <connection from="11to2" to="2to8" fromLane="2" toLane="2" via=":2_3_2" dir="l" state="M"/>
    <connection from="11to3" to="3to13" fromLane="0" toLane="0" via=":3_0_0" dir="r" state="M"/>
    <connection from="11to3" to="3to13" fromLane="1" toLane="1" via=":3_0_1" dir="r" state="M"/>
    <connection from="11to3" to="3to13" fromLane="2" toLane="2" via=":3_0_2" dir="r" state="M"/>
    <connection from="11to7" to="7to8" fromLane="0" toLane="0" via=":7_3_0" tl="7" linkIndex="3" dir="r" state="o"/>
    <connection from="11to7" to="7to8" fromLane="1" toLane="1" via=":7_3_1" tl="7" linkIndex="4" dir="r" state="o"/>
    <connection from="11to7" to="7to6" fromLane="1" toLane="1" via=":7_5_0" tl="7" linkIndex="5" dir="l" state="o"/>
    <connection from="12to1" to="1to5" fromLane="0" toLane="0" via=":1_0_0" dir="l" state="M"/>
    <connection from="12to1" to="1to5" fromLane="1" toLane="1" via=":1_0_1" dir="l" state="M"/>
    <connection from="12to1" to="1to5" fromLane="2" toLane="2" via=":1_0_2" dir="l" state="M"/>
    <connection from="12to6" to="6to5" fromLane="0" toLane="0" via=":6_0_0" tl="6" linkIndex="0" dir="r" state="O"/>
    <connection from="12to6" to="6to10" fromLane="0" toLane="0" via=":6_1_0" tl="6" linkIndex="1" dir="s" state="O"/>
    <connection from="12to6" to="6to10" fromLane="1" toLane="1" via=":6_1_1" tl="6" linkIndex="2" dir="s" state="O"/>
    <connection from="12to6" to="6to7" fromLane="1" toLane="1" via=":6_3_0" tl="6" linkIndex="3" dir="l" state="o"/>
    <connection from="12to8" to="8to7" fromLane="0" toLane="0" via=":8_6_0" tl="8" linkIndex="6" dir="r" state="O"/>
    <connection from="12to8" to="8to2" fromLane="0" toLane="1" via=":8_7_0" tl="8" linkIndex="7" dir="R" state="O"/>
    <connection from="12to8" to="8to2" fromLane="1" toLane="2" via=":8_7_1" tl="8" linkIndex="8" dir="R" state="O"/>
    <connection from="13to3" to="3to11" fromLane="0" toLane="0" via=":3_3_0" dir="l" state="M"/>
    <connection from="13to3" to="3to11" fromLane="1" toLane="1" via=":3_3_1" dir="l" state="M"/>
    <connection from="13to3" to="3to11" fromLane="2" toLane="2" via=":3_3_2" dir="l" state="M"/>
    <connection from="13to9" to="9to10" fromLane="0" toLane="0" via=":9_8_0" tl="9" linkIndex="8" dir="r" state="O"/>
    <connection from="13to9" to="9to5" fromLane="0" toLane="1" via=":9_9_0" tl="9" linkIndex="9" dir="R" state="O"/>
    <connection from="13to9" to="9to4" fromLane="0" toLane="0" via=":9_10_0" tl="9" linkIndex="10" dir="s" state="O"/>
    <connection from="13to9" to="9to4" fromLane="1" toLane="1" via=":9_10_1" tl="9" linkIndex="11" dir="s" state="O"/>
    <connection from="13to9" to="9to4" fromLane="1" toLane="2" via=":9_10_2" tl="9" linkIndex="12" dir="s" state="O"/>
    <connection from="1to12" to="12to6" fromLane="0" toLane="0" via=":12_7_0" tl="12" linkIndex="7" dir="r" state="O"/>
    <connection from="1to12" to="12to8" fromLane="1" toLane="0" via=":12_8_0" tl="12" linkIndex="8" dir="s" state="O"/>
    <connection from="1to12" to="12to8" fromLane="2" toLane="1" via=":12_8_1" tl="12" linkIndex="9" dir="s" state="O"/>
    <connection from="1to5" to="5to4" fromLane="0" toLane="0" via=":5_0_0" tl="5" linkIndex="0" dir="r" state="O"/>
    <connection from="1to5" to="5to9" fromLane="0" toLane="0" via=":5_1_0" tl="5" linkIndex="1" dir="s" state="O"/>
    <connection from="1to5" to="5to9" fromLane="1" toLane="1" via=":5_1_1" tl="5" linkIndex="2" dir="s" state="O"/>
    <connection from="1to5" to="5to6" fromLane="2" toLane="1" via=":5_3_0" tl="5" linkIndex="3" dir="l" state="o"/>
    <connection from="2to11" to="11to7" fromLane="0" toLane="0" via=":11_5_0" tl="11" linkIndex="5" dir="r" state="O"/>
    <connection from="2to11" to="11to10" fromLane="0" toLane="0" via=":11_6_0" tl="11" linkIndex="6" dir="s" state="O"/>
    <connection from="2to11" to="11to10" fromLane="1" toLane="1" via=":11_6_1" tl="11" linkIndex="7" dir="s" state="O"/>
    <connection from="2to11" to="11to3" fromLane="2" toLane="2" via=":11_8_0" tl="11" linkIndex="8" dir="l" state="o"/>
    <connection from="2to8" to="8to12" fromLane="0" toLane="0" via=":8_0_0" tl="8" linkIndex="0" dir="L" state="O"/>
    <connection from="2to8" to="8to12" fromLane="1" toLane="1" via=":8_0_1" tl="8" linkIndex="1" dir="L" state="O"/>
    <connection from="2to8" to="8to7" fromLane="2" toLane="1" via=":8_2_0" tl="8" linkIndex="2" dir="l" state="o"/>
    <connection from="3to11" to="11to2" fromLane="0" toLane="0" via=":11_9_0" tl="11" linkIndex="9" dir="r" state="o"/>
    <connection from="3to11" to="11to7" fromLane="0" toLane="0" via=":11_10_0" tl="11" linkIndex="10" dir="s" state="o"/>
    <connection from="3to11" to="11to7" fromLane="1" toLane="1" via=":11_10_1" tl="11" linkIndex="11" dir="s" state="o"/>
    <connection from="3to11" to="11to10" fromLane="2" toLane="1" via=":11_12_0" tl="11" linkIndex="12" dir="l" state="o"/>
    <connection from="3to13" to="13to9" fromLane="0" toLane="0" via=":13_0_0" dir="r" state="M"/>
    <connection from="3to13" to="13to9" fromLane="1" toLane="1" via=":13_0_1" dir="r" state="M"/>
    <connection from="4to5" to="5to9" fromLane="0" toLane="0" via=":5_14_0" tl="5" linkIndex="14" dir="r" state="o"/>
    <connection from="4to5" to="5to6" fromLane="0" toLane="0" via=":5_15_0" tl="5" linkIndex="15" dir="s" state="o"/>
    <connection from="4to5" to="5to6" fromLane="1" toLane="1" via=":5_15_1" tl="5" linkIndex="16" dir="s" state="o"/>
    <connection from="4to5" to="5to1" fromLane="2" toLane="2" via=":5_17_0" tl="5" linkIndex="17" dir="l" state="o"/>
    <connection from="4to9" to="9to13" fromLane="0" toLane="0" via=":9_13_0" tl="9" linkIndex="13" dir="s" state="O"/>
    <connection from="4to9" to="9to13" fromLane="1" toLane="1" via=":9_13_1" tl="9" linkIndex="14" dir="s" state="O"/>
    <connection from="4to9" to="9to10" fromLane="2" toLane="1" via=":9_15_0" tl="9" linkIndex="15" dir="L" state="o"/>
    <connection from="4to9" to="9to5" fromLane="2" toLane="1" via=":9_16_0" tl="9" linkIndex="16" dir="l" state="o"/>
    <connection from="5to1" to="1to12" fromLane="0" toLane="0" via=":1_3_0" dir="r" state="M"/>
    <connection from="5to1" to="1to12" fromLane="1" toLane="1" via=":1_3_1" dir="r" state="M"/>
    <connection from="5to1" to="1to12" fromLane="2" toLane="2" via=":1_3_2" dir="r" state="M"/>
    <connection from="5to4" to="4to9" fromLane="0" toLane="0" via=":4_0_0" dir="l" state="M"/>
    <connection from="5to4" to="4to9" fromLane="1" toLane="1" via=":4_0_1" dir="l" state="M"/>
    <connection from="5to4" to="4to9" fromLane="2" toLane="2" via=":4_0_2" dir="l" state="M"/>
    <connection from="5to6" to="6to10" fromLane="0" toLane="0" via=":6_12_0" tl="6" linkIndex="12" dir="r" state="o"/>
    <connection from="5to6" to="6to7" fromLane="0" toLane="0" via=":6_13_0" tl="6" linkIndex="13" dir="s" state="o"/>
    <connection from="5to6" to="6to7" fromLane="1" toLane="1" via=":6_13_1" tl="6" linkIndex="14" dir="s" state="o"/>
    <connection from="5to6" to="6to12" fromLane="1" toLane="1" via=":6_15_0" tl="6" linkIndex="15" dir="l" state="o"/>
    <connection from="5to9" to="9to4" fromLane="0" toLane="0" via=":9_0_0" tl="9" linkIndex="0" dir="r" state="o"/>
    <connection from="5to9" to="9to13" fromLane="0" toLane="0" via=":9_1_0" tl="9" linkIndex="1" dir="L" state="o"/>
    <connection from="5to9" to="9to13" fromLane="1" toLane="1" via=":9_1_1" tl="9" linkIndex="2" dir="L" state="o"/>
    <connection from="5to9" to="9to10" fromLane="1" toLane="1" via=":9_3_0" tl="9" linkIndex="3" dir="l" state="o"/>
    <connection from="6to10" to="10to9" fromLane="0" toLane="0" via=":10_0_0" tl="10" linkIndex="0" dir="r" state="o"/>
    <connection from="6to10" to="10to9" fromLane="1" toLane="1" via=":10_0_1" tl="10" linkIndex="1" dir="r" state="o"/>
    <connection from="6to10" to="10to11" fromLane="1" toLane="1" via=":10_2_0" tl="10" linkIndex="2" dir="l" state="o"/>
    <connection from="6to12" to="12to8" fromLane="0" toLane="0" via=":12_4_0" tl="12" linkIndex="4" dir="r" state="o"/>
    <connection from="6to12" to="12to1" fromLane="1" toLane="1" via=":12_5_0" tl="12" linkIndex="5" dir="l" state="o"/>
    <connection from="6to12" to="12to1" fromLane="1" toLane="2" via=":12_5_1" tl="12" linkIndex="6" dir="l" state="o"/>
    <connection from="6to5" to="5to1" fromLane="0" toLane="0" via=":5_4_0" tl="5" linkIndex="4" dir="r" state="o"/>
    <connection from="6to5" to="5to4" fromLane="0" toLane="0" via=":5_5_0" tl="5" linkIndex="5" dir="s" state="o"/>
    <connection from="6to5" to="5to4" fromLane="1" toLane="1" via=":5_5_1" tl="5" linkIndex="6" dir="s" state="o"/>
    <connection from="6to5" to="5to4" fromLane="1" toLane="2" via=":5_5_2" tl="5" linkIndex="7" dir="s" state="o"/>
    <connection from="6to5" to="5to9" fromLane="1" toLane="1" via=":5_8_0" tl="5" linkIndex="8" dir="l" state="o"/>
    <connection from="6to7" to="7to11" fromLane="0" toLane="0" via=":7_6_0" tl="7" linkIndex="6" dir="r" state="O"/>
    <connection from="6to7" to="7to8" fromLane="0" toLane="0" via=":7_7_0" tl="7" linkIndex="7" dir="s" state="O"/>
    <connection from="6to7" to="7to8" fromLane="1" toLane="1" via=":7_7_1" tl="7" linkIndex="8" dir="s" state="O"/>
    <connection from="7to11" to="11to10" fromLane="0" toLane="0" via=":11_0_0" tl="11" linkIndex="0" dir="r" state="o"/>
    <connection from="7to11" to="11to3" fromLane="0" toLane="0" via=":11_1_0" tl="11" linkIndex="1" dir="s" state="o"/>
    <connection from="7to11" to="11to3" fromLane="1" toLane="1" via=":11_1_1" tl="11" linkIndex="2" dir="s" state="o"/>
    <connection from="7to11" to="11to3" fromLane="1" toLane="2" via=":11_1_2" tl="11" linkIndex="3" dir="s" state="o"/>
    <connection from="7to11" to="11to2" fromLane="1" toLane="2" via=":11_4_0" tl="11" linkIndex="4" dir="l" state="o"/>
    <connection from="7to6" to="6to12" fromLane="0" toLane="0" via=":6_4_0" tl="6" linkIndex="4" dir="r" state="o"/>
    <connection from="7to6" to="6to5" fromLane="0" toLane="0" via=":6_5_0" tl="6" linkIndex="5" dir="s" state="o"/>
    <connection from="7to6" to="6to5" fromLane="1" toLane="1" via=":6_5_1" tl="6" linkIndex="6" dir="s" state="o"/>
    <connection from="7to6" to="6to10" fromLane="1" toLane="1" via=":6_7_0" tl="6" linkIndex="7" dir="l" state="o"/>
    <connection from="7to8" to="8to2" fromLane="0" toLane="0" via=":8_3_0" tl="8" linkIndex="3" dir="r" state="o"/>
    <connection from="7to8" to="8to2" fromLane="1" toLane="1" via=":8_3_1" tl="8" linkIndex="4" dir="r" state="o"/>
    <connection from="7to8" to="8to12" fromLane="1" toLane="1" via=":8_5_0" tl="8" linkIndex="5" dir="l" state="o"/>
    <connection from="8to12" to="12to1" fromLane="0" toLane="0" via=":12_0_0" tl="12" linkIndex="0" dir="s" state="O"/>
    <connection from="8to12" to="12to1" fromLane="1" toLane="1" via=":12_0_1" tl="12" linkIndex="1" dir="s" state="O"/>
    <connection from="8to12" to="12to1" fromLane="1" toLane="2" via=":12_0_2" tl="12" linkIndex="2" dir="s" state="O"/>
    <connection from="8to12" to="12to6" fromLane="1" toLane="1" via=":12_3_0" tl="12" linkIndex="3" dir="l" state="o"/>
    <connection from="8to2" to="2to11" fromLane="0" toLane="0" via=":2_0_0" dir="r" state="M"/>
    <connection from="8to2" to="2to11" fromLane="1" toLane="1" via=":2_0_1" dir="r" state="M"/>
    <connection from="8to2" to="2to11" fromLane="2" toLane="2" via=":2_0_2" dir="r" state="M"/>
    <connection from="8to7" to="7to6" fromLane="0" toLane="0" via=":7_0_0" tl="7" linkIndex="0" dir="s" state="O"/>
    <connection from="8to7" to="7to6" fromLane="1" toLane="1" via=":7_0_1" tl="7" linkIndex="1" dir="s" state="O"/>
    <connection from="8to7" to="7to11" fromLane="1" toLane="1" via=":7_2_0" tl="7" linkIndex="2" dir="l" state="o"/>
    <connection from="9to10" to="10to11" fromLane="0" toLane="0" via=":10_6_0" tl="10" linkIndex="6" dir="s" state="O"/>
    <connection from="9to10" to="10to11" fromLane="1" toLane="1" via=":10_6_1" tl="10" linkIndex="7" dir="s" state="O"/>
    <connection from="9to10" to="10to6" fromLane="1" toLane="1" via=":10_8_0" tl="10" linkIndex="8" dir="l" state="o"/>
    <connection from="9to13" to="13to3" fromLane="0" toLane="0" via=":13_2_0" dir="l" state="M"/>
    <connection from="9to13" to="13to3" fromLane="1" toLane="1" via=":13_2_1" dir="l" state="M"/>
    <connection from="9to13" to="13to3" fromLane="1" toLane="2" via=":13_2_2" dir="l" state="M"/>
    <connection from="9to4" to="4to5" fromLane="0" toLane="0" via=":4_3_0" dir="r" state="M"/>
    <connection from="9to4" to="4to5" fromLane="1" toLane="1" via=":4_3_1" dir="r" state="M"/>
    <connection from="9to4" to="4to5" fromLane="2" toLane="2" via=":4_3_2" dir="r" state="M"/>
    <connection from="9to5" to="5to6" fromLane="0" toLane="0" via=":5_9_0" tl="5" linkIndex="9" dir="r" state="O"/>
    <connection from="9to5" to="5to1" fromLane="0" toLane="0" via=":5_10_0" tl="5" linkIndex="10" dir="s" state="O"/>
    <connection from="9to5" to="5to1" fromLane="1" toLane="1" via=":5_10_1" tl="5" linkIndex="11" dir="s" state="O"/>
    <connection from="9to5" to="5to1" fromLane="1" toLane="2" via=":5_10_2" tl="5" linkIndex="12" dir="s" state="O"/>
    <connection from="9to5" to="5to4" fromLane="1" toLane="2" via=":5_13_0" tl="5" linkIndex="13" dir="l" state="o"/>

    <connection from=":1_0" to="1to5" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":1_0" to="1to5" fromLane="1" toLane="1" dir="l" state="M"/>
    <connection from=":1_0" to="1to5" fromLane="2" toLane="2" dir="l" state="M"/>
    <connection from=":1_3" to="1to12" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":1_3" to="1to12" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":1_3" to="1to12" fromLane="2" toLane="2" dir="r" state="M"/>
    <connection from=":10_0" to="10to9" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":10_0" to="10to9" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":10_2" to="10to11" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":10_3" to="10to6" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":10_4" to="10to9" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":10_4" to="10to9" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":10_6" to="10to11" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":10_6" to="10to11" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":10_8" to="10to6" fromLane="0" toLane="1" via=":10_9_0" dir="l" state="m"/>
    <connection from=":10_9" to="10to6" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":11_0" to="11to10" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":11_1" to="11to3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":11_1" to="11to3" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":11_1" to="11to3" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":11_4" to="11to2" fromLane="0" toLane="2" via=":11_18_0" dir="l" state="m"/>
    <connection from=":11_18" to="11to2" fromLane="0" toLane="2" dir="l" state="M"/>
    <connection from=":11_5" to="11to7" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":11_6" to="11to10" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":11_6" to="11to10" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":11_8" to="11to3" fromLane="0" toLane="2" via=":11_19_0" dir="l" state="m"/>
    <connection from=":11_19" to="11to3" fromLane="0" toLane="2" dir="l" state="M"/>
    <connection from=":11_9" to="11to2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":11_10" to="11to7" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":11_10" to="11to7" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":11_12" to="11to10" fromLane="0" toLane="1" via=":11_20_0" dir="l" state="m"/>
    <connection from=":11_20" to="11to10" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":11_13" to="11to3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":11_14" to="11to2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":11_14" to="11to2" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":11_14" to="11to2" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":11_17" to="11to7" fromLane="0" toLane="1" via=":11_21_0" dir="l" state="m"/>
    <connection from=":11_21" to="11to7" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":12_0" to="12to1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":12_0" to="12to1" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":12_0" to="12to1" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":12_3" to="12to6" fromLane="0" toLane="1" via=":12_10_0" dir="l" state="m"/>
    <connection from=":12_10" to="12to6" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":12_4" to="12to8" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":12_5" to="12to1" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":12_5" to="12to1" fromLane="1" toLane="2" dir="l" state="M"/>
    <connection from=":12_7" to="12to6" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":12_8" to="12to8" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":12_8" to="12to8" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":13_0" to="13to9" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":13_0" to="13to9" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":13_2" to="13to3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":13_2" to="13to3" fromLane="1" toLane="1" dir="l" state="M"/>
    <connection from=":13_2" to="13to3" fromLane="2" toLane="2" dir="l" state="M"/>
    <connection from=":2_0" to="2to11" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":2_0" to="2to11" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":2_0" to="2to11" fromLane="2" toLane="2" dir="r" state="M"/>
    <connection from=":2_3" to="2to8" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":2_3" to="2to8" fromLane="1" toLane="1" dir="l" state="M"/>
    <connection from=":2_3" to="2to8" fromLane="2" toLane="2" dir="l" state="M"/>
    <connection from=":3_0" to="3to13" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":3_0" to="3to13" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":3_0" to="3to13" fromLane="2" toLane="2" dir="r" state="M"/>
    <connection from=":3_3" to="3to11" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":3_3" to="3to11" fromLane="1" toLane="1" dir="l" state="M"/>
    <connection from=":3_3" to="3to11" fromLane="2" toLane="2" dir="l" state="M"/>
    <connection from=":4_0" to="4to9" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":4_0" to="4to9" fromLane="1" toLane="1" dir="l" state="M"/>
    <connection from=":4_0" to="4to9" fromLane="2" toLane="2" dir="l" state="M"/>
    <connection from=":4_3" to="4to5" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":4_3" to="4to5" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":4_3" to="4to5" fromLane="2" toLane="2" dir="r" state="M"/>
    <connection from=":5_0" to="5to4" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_1" to="5to9" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_1" to="5to9" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":5_3" to="5to6" fromLane="0" toLane="1" via=":5_18_0" dir="l" state="m"/>
    <connection from=":5_18" to="5to6" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":5_4" to="5to1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_5" to="5to4" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_5" to="5to4" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":5_5" to="5to4" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":5_8" to="5to9" fromLane="0" toLane="1" via=":5_19_0" dir="l" state="m"/>
    <connection from=":5_19" to="5to9" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":5_9" to="5to6" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_10" to="5to1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_10" to="5to1" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":5_10" to="5to1" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":5_13" to="5to4" fromLane="0" toLane="2" via=":5_20_0" dir="l" state="m"/>
    <connection from=":5_20" to="5to4" fromLane="0" toLane="2" dir="l" state="M"/>
    <connection from=":5_14" to="5to9" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_15" to="5to6" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_15" to="5to6" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":5_17" to="5to1" fromLane="0" toLane="2" via=":5_21_0" dir="l" state="m"/>
    <connection from=":5_21" to="5to1" fromLane="0" toLane="2" dir="l" state="M"/>
    <connection from=":6_0" to="6to5" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_1" to="6to10" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_1" to="6to10" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":6_3" to="6to7" fromLane="0" toLane="1" via=":6_16_0" dir="l" state="m"/>
    <connection from=":6_16" to="6to7" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":6_4" to="6to12" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_5" to="6to5" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_5" to="6to5" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":6_7" to="6to10" fromLane="0" toLane="1" via=":6_17_0" dir="l" state="m"/>
    <connection from=":6_17" to="6to10" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":6_8" to="6to7" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_9" to="6to12" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_9" to="6to12" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":6_11" to="6to5" fromLane="0" toLane="1" via=":6_18_0" dir="l" state="m"/>
    <connection from=":6_18" to="6to5" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":6_12" to="6to10" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_13" to="6to7" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_13" to="6to7" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":6_15" to="6to12" fromLane="0" toLane="1" via=":6_19_0" dir="l" state="m"/>
    <connection from=":6_19" to="6to12" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":7_0" to="7to6" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":7_0" to="7to6" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":7_2" to="7to11" fromLane="0" toLane="1" via=":7_9_0" dir="l" state="m"/>
    <connection from=":7_9" to="7to11" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":7_3" to="7to8" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":7_3" to="7to8" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":7_5" to="7to6" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":7_6" to="7to11" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":7_7" to="7to8" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":7_7" to="7to8" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":8_0" to="8to12" fromLane="0" toLane="0" dir="L" state="M"/>
    <connection from=":8_0" to="8to12" fromLane="1" toLane="1" dir="L" state="M"/>
    <connection from=":8_2" to="8to7" fromLane="0" toLane="1" via=":8_9_0" dir="l" state="m"/>
    <connection from=":8_9" to="8to7" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":8_3" to="8to2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":8_3" to="8to2" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":8_5" to="8to12" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":8_6" to="8to7" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":8_7" to="8to2" fromLane="0" toLane="1" dir="R" state="M"/>
    <connection from=":8_7" to="8to2" fromLane="1" toLane="2" dir="R" state="M"/>
    <connection from=":9_0" to="9to4" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":9_1" to="9to13" fromLane="0" toLane="0" dir="L" state="M"/>
    <connection from=":9_1" to="9to13" fromLane="1" toLane="1" dir="L" state="M"/>
    <connection from=":9_3" to="9to10" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":9_4" to="9to5" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":9_5" to="9to4" fromLane="0" toLane="1" dir="R" state="M"/>
    <connection from=":9_5" to="9to4" fromLane="1" toLane="2" dir="R" state="M"/>
    <connection from=":9_7" to="9to13" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":9_8" to="9to10" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":9_9" to="9to5" fromLane="0" toLane="1" dir="R" state="M"/>
    <connection from=":9_10" to="9to4" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":9_10" to="9to4" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":9_10" to="9to4" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":9_13" to="9to13" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":9_13" to="9to13" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":9_15" to="9to10" fromLane="0" toLane="1" via=":9_17_0" dir="L" state="m"/>
    <connection from=":9_17" to="9to10" fromLane="0" toLane="1" dir="L" state="M"/>
    <connection from=":9_16" to="9to5" fromLane="0" toLane="1" via=":9_18_0" dir="l" state="m"/>
    <connection from=":9_18" to="9to5" fromLane="0" toLane="1" dir="l" state="M"/>

</net>
