<?xml version="1.0" encoding="UTF-8"?>
<!-- Nguyen network. Synthetic demand: 1560 vehicles start at random on all roads, for nodes 1 to 4. -->
<routes>
    <vehicle id="0" depart="0.00" departLane="2" departPos="976" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="1" depart="0.00" departLane="0" departPos="24" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="2" depart="0.00" departLane="0" departPos="800" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="3" depart="0.00" departLane="1" departPos="744" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="4" depart="0.00" departLane="0" departPos="968" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="5" depart="0.00" departLane="2" departPos="40" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="6" depart="0.00" departLane="1" departPos="552" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="7" depart="0.00" departLane="0" departPos="1176" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="8" depart="0.00" departLane="0" departPos="512" departSpeed="0"><route edges="13to9 9to5 5to1"/></vehicle>
    <vehicle id="9" depart="0.00" departLane="2" departPos="584" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="10" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="11" depart="0.00" departLane="0" departPos="64" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="12" depart="0.00" departLane="0" departPos="680" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="13" depart="0.00" departLane="0" departPos="424" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="14" depart="0.00" departLane="0" departPos="712" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="15" depart="0.00" departLane="0" departPos="520" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="16" depart="0.00" departLane="2" departPos="856" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="17" depart="0.00" departLane="0" departPos="1304" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="18" depart="0.00" departLane="1" departPos="1352" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="19" depart="0.00" departLane="1" departPos="104" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="20" depart="0.00" departLane="0" departPos="592" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="21" depart="0.00" departLane="2" departPos="1208" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="22" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="23" depart="0.00" departLane="0" departPos="32" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="24" depart="0.00" departLane="2" departPos="480" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="25" depart="0.00" departLane="2" departPos="248" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="26" depart="0.00" departLane="1" departPos="624" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="27" depart="0.00" departLane="1" departPos="272" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="28" depart="0.00" departLane="1" departPos="32" departSpeed="0"><route edges="7to6 6to5 5to4"/></vehicle>
    <vehicle id="29" depart="0.00" departLane="2" departPos="944" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="30" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="31" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="11to10 10to9 9to4"/></vehicle>
    <vehicle id="32" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="33" depart="0.00" departLane="2" departPos="800" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="34" depart="0.00" departLane="1" departPos="784" departSpeed="0"><route edges="11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="35" depart="0.00" departLane="1" departPos="16" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="36" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="37" depart="0.00" departLane="2" departPos="80" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="38" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="11to10 10to9 9to4"/></vehicle>
    <vehicle id="39" depart="0.00" departLane="0" departPos="1056" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="40" depart="0.00" departLane="1" departPos="712" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="41" depart="0.00" departLane="2" departPos="144" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="42" depart="0.00" departLane="1" departPos="16" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="43" depart="0.00" departLane="2" departPos="344" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="44" depart="0.00" departLane="1" departPos="168" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="45" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="46" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="10to9 9to4"/></vehicle>
    <vehicle id="47" depart="0.00" departLane="1" departPos="248" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="48" depart="0.00" departLane="1" departPos="248" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="49" depart="0.00" departLane="0" departPos="328" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="50" depart="0.00" departLane="1" departPos="480" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="51" depart="0.00" departLane="1" departPos="384" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="52" depart="0.00" departLane="1" departPos="1136" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="53" depart="0.00" departLane="0" departPos="592" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="54" depart="0.00" departLane="0" departPos="136" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="55" depart="0.00" departLane="0" departPos="144" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="56" depart="0.00" departLane="0" departPos="648" departSpeed="0"><route edges="5to1 1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="57" depart="0.00" departLane="2" departPos="1328" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="58" depart="0.00" departLane="0" departPos="848" departSpeed="0"><route edges="5to1 1to12 12to8 8to2"/></vehicle>
    <vehicle id="59" depart="0.00" departLane="1" departPos="528" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="60" depart="0.00" departLane="1" departPos="400" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="61" depart="0.00" departLane="0" departPos="600" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="62" depart="0.00" departLane="0" departPos="920" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="63" depart="0.00" departLane="2" departPos="848" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="64" depart="0.00" departLane="1" departPos="920" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="65" depart="0.00" departLane="1" departPos="64" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="66" depart="0.00" departLane="2" departPos="192" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="67" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="68" depart="0.00" departLane="0" departPos="624" departSpeed="0"><route edges="5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="69" depart="0.00" departLane="2" departPos="664" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="70" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="71" depart="0.00" departLane="0" departPos="976" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="72" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="9to13 13to3 3to11 11to2"/></vehicle>
    <vehicle id="73" depart="0.00" departLane="0" departPos="232" departSpeed="0"><route edges="7to6 6to5 5to1"/></vehicle>
    <vehicle id="74" depart="0.00" departLane="1" departPos="1216" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="75" depart="0.00" departLane="2" departPos="472" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="76" depart="0.00" departLane="1" departPos="464" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="77" depart="0.00" departLane="2" departPos="272" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="78" depart="0.00" departLane="1" departPos="176" departSpeed="0"><route edges="11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="79" depart="0.00" departLane="0" departPos="1440" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="80" depart="0.00" departLane="0" departPos="464" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="81" depart="0.00" departLane="0" departPos="480" departSpeed="0"><route edges="5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="82" depart="0.00" departLane="2" departPos="240" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="83" depart="0.00" departLane="2" departPos="568" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="84" depart="0.00" departLane="0" departPos="904" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="85" depart="0.00" departLane="2" departPos="1536" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="86" depart="0.00" departLane="2" departPos="1256" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="87" depart="0.00" departLane="2" departPos="552" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="88" depart="0.00" departLane="1" departPos="664" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="89" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="90" depart="0.00" departLane="2" departPos="864" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="91" depart="0.00" departLane="0" departPos="368" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="92" depart="0.00" departLane="1" departPos="16" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="93" depart="0.00" departLane="0" departPos="120" departSpeed="0"><route edges="6to5 5to4"/></vehicle>
    <vehicle id="94" depart="0.00" departLane="0" departPos="768" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="95" depart="0.00" departLane="2" departPos="152" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="96" depart="0.00" departLane="0" departPos="800" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="97" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="98" depart="0.00" departLane="0" departPos="144" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="99" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="100" depart="0.00" departLane="0" departPos="360" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="101" depart="0.00" departLane="1" departPos="456" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="102" depart="0.00" departLane="0" departPos="88" departSpeed="0"><route edges="5to6 6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="103" depart="0.00" departLane="2" departPos="504" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="104" depart="0.00" departLane="0" departPos="1168" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="105" depart="0.00" departLane="1" departPos="648" departSpeed="0"><route edges="11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="106" depart="0.00" departLane="0" departPos="1160" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="107" depart="0.00" departLane="0" departPos="520" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="108" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="109" depart="0.00" departLane="1" departPos="288" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="110" depart="0.00" departLane="0" departPos="416" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="111" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="112" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="113" depart="0.00" departLane="1" departPos="336" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="114" depart="0.00" departLane="1" departPos="216" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="115" depart="0.00" departLane="1" departPos="968" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="116" depart="0.00" departLane="0" departPos="872" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="117" depart="0.00" departLane="2" departPos="1440" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="118" depart="0.00" departLane="1" departPos="1160" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="119" depart="0.00" departLane="2" departPos="808" departSpeed="0"><route edges="8to2"/></vehicle>
    <vehicle id="120" depart="0.00" departLane="0" departPos="88" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="121" depart="0.00" departLane="1" departPos="240" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="122" depart="0.00" departLane="0" departPos="536" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="123" depart="0.00" departLane="1" departPos="400" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="124" depart="0.00" departLane="1" departPos="344" departSpeed="0"><route edges="11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="125" depart="0.00" departLane="0" departPos="624" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="126" depart="0.00" departLane="0" departPos="272" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="127" depart="0.00" departLane="2" departPos="920" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="128" depart="0.00" departLane="0" departPos="808" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="129" depart="0.00" departLane="0" departPos="520" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="130" depart="0.00" departLane="1" departPos="744" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="131" depart="0.00" departLane="1" departPos="184" departSpeed="0"><route edges="9to10 10to11 11to3"/></vehicle>
    <vehicle id="132" depart="0.00" departLane="1" departPos="808" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="133" depart="0.00" departLane="0" departPos="1168" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="134" depart="0.00" departLane="0" departPos="216" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="135" depart="0.00" departLane="0" departPos="640" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="136" depart="0.00" departLane="0" departPos="720" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="137" depart="0.00" departLane="0" departPos="1128" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="138" depart="0.00" departLane="1" departPos="96" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="139" depart="0.00" departLane="1" departPos="584" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="140" depart="0.00" departLane="1" departPos="840" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="141" depart="0.00" departLane="1" departPos="832" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="142" depart="0.00" departLane="2" departPos="880" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="143" depart="0.00" departLane="0" departPos="472" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="144" depart="0.00" departLane="0" departPos="856" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="145" depart="0.00" departLane="1" departPos="1024" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="146" depart="0.00" departLane="1" departPos="320" departSpeed="0"><route edges="9to10 10to11 11to3"/></vehicle>
    <vehicle id="147" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="148" depart="0.00" departLane="0" departPos="680" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="149" depart="0.00" departLane="0" departPos="64" departSpeed="0"><route edges="9to5 5to1"/></vehicle>
    <vehicle id="150" depart="0.00" departLane="1" departPos="336" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="151" depart="0.00" departLane="0" departPos="56" departSpeed="0"><route edges="13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="152" depart="0.00" departLane="2" departPos="400" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="153" depart="0.00" departLane="0" departPos="1232" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="154" depart="0.00" departLane="1" departPos="280" departSpeed="0"><route edges="8to7 7to11 11to3"/></vehicle>
    <vehicle id="155" depart="0.00" departLane="1" departPos="80" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="156" depart="0.00" departLane="1" departPos="840" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="157" depart="0.00" departLane="1" departPos="640" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="158" depart="0.00" departLane="0" departPos="472" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="159" depart="0.00" departLane="1" departPos="224" departSpeed="0"><route edges="9to13 13to3 3to11 11to2"/></vehicle>
    <vehicle id="160" depart="0.00" departLane="1" departPos="1112" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="161" depart="0.00" departLane="0" departPos="480" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="162" depart="0.00" departLane="2" departPos="144" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="163" depart="0.00" departLane="1" departPos="672" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="164" depart="0.00" departLane="2" departPos="288" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="165" depart="0.00" departLane="0" departPos="440" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="166" depart="0.00" departLane="0" departPos="312" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="167" depart="0.00" departLane="1" departPos="1144" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="168" depart="0.00" departLane="1" departPos="776" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="169" depart="0.00" departLane="0" departPos="288" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="170" depart="0.00" departLane="0" departPos="32" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="171" depart="0.00" departLane="1" departPos="352" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="172" depart="0.00" departLane="2" departPos="1176" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="173" depart="0.00" departLane="1" departPos="144" departSpeed="0"><route edges="6to5 5to4"/></vehicle>
    <vehicle id="174" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="175" depart="0.00" departLane="2" departPos="440" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="176" depart="0.00" departLane="1" departPos="1472" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="177" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="178" depart="0.00" departLane="1" departPos="448" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="179" depart="0.00" departLane="0" departPos="672" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="180" depart="0.00" departLane="0" departPos="792" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="181" depart="0.00" departLane="2" departPos="1176" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="182" depart="0.00" departLane="0" departPos="632" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="183" depart="0.00" departLane="0" departPos="584" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="184" depart="0.00" departLane="2" departPos="408" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="185" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="186" depart="0.00" departLane="1" departPos="304" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="187" depart="0.00" departLane="2" departPos="152" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="188" depart="0.00" departLane="2" departPos="1016" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="189" depart="0.00" departLane="1" departPos="64" departSpeed="0"><route edges="8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="190" depart="0.00" departLane="2" departPos="304" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="191" depart="0.00" departLane="2" departPos="1096" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="192" depart="0.00" departLane="1" departPos="264" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="193" depart="0.00" departLane="1" departPos="800" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="194" depart="0.00" departLane="1" departPos="616" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="195" depart="0.00" departLane="0" departPos="696" departSpeed="0"><route edges="10to6 6to5 5to1"/></vehicle>
    <vehicle id="196" depart="0.00" departLane="1" departPos="104" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="197" depart="0.00" departLane="1" departPos="1080" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="198" depart="0.00" departLane="1" departPos="480" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="199" depart="0.00" departLane="0" departPos="528" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="200" depart="0.00" departLane="1" departPos="96" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="201" depart="0.00" departLane="0" departPos="992" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="202" depart="0.00" departLane="2" departPos="272" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="203" depart="0.00" departLane="0" departPos="320" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="204" depart="0.00" departLane="0" departPos="792" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="205" depart="0.00" departLane="1" departPos="408" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="206" depart="0.00" departLane="1" departPos="448" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="207" depart="0.00" departLane="0" departPos="344" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="208" depart="0.00" departLane="0" departPos="736" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="209" depart="0.00" departLane="2" departPos="712" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="210" depart="0.00" departLane="1" departPos="648" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="211" depart="0.00" departLane="2" departPos="368" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="212" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="213" depart="0.00" departLane="1" departPos="808" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="214" depart="0.00" departLane="0" departPos="1168" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="215" depart="0.00" departLane="1" departPos="720" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="216" depart="0.00" departLane="1" departPos="624" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="217" depart="0.00" departLane="2" departPos="288" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="218" depart="0.00" departLane="1" departPos="32" departSpeed="0"><route edges="6to5 5to4"/></vehicle>
    <vehicle id="219" depart="0.00" departLane="1" departPos="416" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="220" depart="0.00" departLane="0" departPos="144" departSpeed="0"><route edges="6to12 12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="221" depart="0.00" departLane="0" departPos="952" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="222" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="223" depart="0.00" departLane="2" departPos="136" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="224" depart="0.00" departLane="1" departPos="1240" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="225" depart="0.00" departLane="1" departPos="504" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="226" depart="0.00" departLane="1" departPos="112" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="227" depart="0.00" departLane="1" departPos="40" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="228" depart="0.00" departLane="1" departPos="152" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="229" depart="0.00" departLane="1" departPos="1280" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="230" depart="0.00" departLane="0" departPos="248" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="231" depart="0.00" departLane="1" departPos="64" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="232" depart="0.00" departLane="0" departPos="328" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="233" depart="0.00" departLane="1" departPos="104" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="234" depart="0.00" departLane="0" departPos="200" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="235" depart="0.00" departLane="0" departPos="480" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="236" depart="0.00" departLane="2" departPos="536" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="237" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="5to6 6to12 12to1"/></vehicle>
    <vehicle id="238" depart="0.00" departLane="2" departPos="40" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="239" depart="0.00" departLane="1" departPos="392" departSpeed="0"><route edges="12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="240" depart="0.00" departLane="0" departPos="272" departSpeed="0"><route edges="7to11 11to3"/></vehicle>
    <vehicle id="241" depart="0.00" departLane="1" departPos="456" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="242" depart="0.00" departLane="1" departPos="736" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="243" depart="0.00" departLane="1" departPos="296" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="244" depart="0.00" departLane="1" departPos="752" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="245" depart="0.00" departLane="1" departPos="440" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="246" depart="0.00" departLane="0" departPos="168" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="247" depart="0.00" departLane="0" departPos="280" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="248" depart="0.00" departLane="0" departPos="24" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="249" depart="0.00" departLane="0" departPos="392" departSpeed="0"><route edges="10to9 9to4"/></vehicle>
    <vehicle id="250" depart="0.00" departLane="0" departPos="544" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="251" depart="0.00" departLane="0" departPos="120" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="252" depart="0.00" departLane="0" departPos="608" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="253" depart="0.00" departLane="1" departPos="360" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="254" depart="0.00" departLane="1" departPos="320" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="255" depart="0.00" departLane="1" departPos="912" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="256" depart="0.00" departLane="2" departPos="352" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="257" depart="0.00" departLane="1" departPos="1200" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="258" depart="0.00" departLane="1" departPos="1176" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="259" depart="0.00" departLane="1" departPos="936" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="260" depart="0.00" departLane="2" departPos="432" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="261" depart="0.00" departLane="2" departPos="832" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="262" depart="0.00" departLane="0" departPos="776" departSpeed="0"><route edges="11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="263" depart="0.00" departLane="1" departPos="464" departSpeed="0"><route edges="10to11 11to2"/></vehicle>
    <vehicle id="264" depart="0.00" departLane="1" departPos="520" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="265" depart="0.00" departLane="2" departPos="384" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="266" depart="0.00" departLane="0" departPos="896" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="267" depart="0.00" departLane="1" departPos="1216" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="268" depart="0.00" departLane="1" departPos="312" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="269" depart="0.00" departLane="1" departPos="456" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="270" depart="0.00" departLane="0" departPos="1600" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="271" depart="0.00" departLane="1" departPos="32" departSpeed="0"><route edges="6to7 7to11 11to3"/></vehicle>
    <vehicle id="272" depart="0.00" departLane="0" departPos="288" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="273" depart="0.00" departLane="1" departPos="1128" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="274" depart="0.00" departLane="2" departPos="1184" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="275" depart="0.00" departLane="0" departPos="352" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="276" depart="0.00" departLane="0" departPos="520" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="277" depart="0.00" departLane="2" departPos="976" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="278" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="5to9 9to4 4to5 5to1"/></vehicle>
    <vehicle id="279" depart="0.00" departLane="1" departPos="1120" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="280" depart="0.00" departLane="1" departPos="416" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="281" depart="0.00" departLane="1" departPos="760" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="282" depart="0.00" departLane="1" departPos="1032" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="283" depart="0.00" departLane="0" departPos="240" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="284" depart="0.00" departLane="0" departPos="1064" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="285" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="286" depart="0.00" departLane="0" departPos="368" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="287" depart="0.00" departLane="2" departPos="1064" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="288" depart="0.00" departLane="1" departPos="488" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="289" depart="0.00" departLane="0" departPos="168" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="290" depart="0.00" departLane="1" departPos="80" departSpeed="0"><route edges="9to10 10to11 11to3"/></vehicle>
    <vehicle id="291" depart="0.00" departLane="0" departPos="680" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="292" depart="0.00" departLane="0" departPos="80" departSpeed="0"><route edges="7to6 6to10 10to11 11to3"/></vehicle>
    <vehicle id="293" depart="0.00" departLane="1" departPos="496" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="294" depart="0.00" departLane="2" departPos="304" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="295" depart="0.00" departLane="0" departPos="240" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="296" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="297" depart="0.00" departLane="1" departPos="592" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="298" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="5to9 9to4 4to5 5to1"/></vehicle>
    <vehicle id="299" depart="0.00" departLane="2" departPos="256" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="300" depart="0.00" departLane="1" departPos="984" departSpeed="0"><route edges="10to6 6to5 5to1"/></vehicle>
    <vehicle id="301" depart="0.00" departLane="1" departPos="104" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="302" depart="0.00" departLane="1" departPos="688" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="303" depart="0.00" departLane="0" departPos="768" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="304" depart="0.00" departLane="2" departPos="672" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="305" depart="0.00" departLane="0" departPos="640" departSpeed="0"><route edges="11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="306" depart="0.00" departLane="0" departPos="168" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="307" depart="0.00" departLane="2" departPos="496" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="308" depart="0.00" departLane="1" departPos="728" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="309" depart="0.00" departLane="1" departPos="184" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="310" depart="0.00" departLane="0" departPos="568" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="311" depart="0.00" departLane="2" departPos="1160" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="312" depart="0.00" departLane="0" departPos="592" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="313" depart="0.00" departLane="0" departPos="176" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="314" depart="0.00" departLane="2" departPos="936" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="315" depart="0.00" departLane="1" departPos="848" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="316" depart="0.00" departLane="1" departPos="696" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="317" depart="0.00" departLane="0" departPos="776" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="318" depart="0.00" departLane="1" departPos="760" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="319" depart="0.00" departLane="1" departPos="264" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="320" depart="0.00" departLane="1" departPos="584" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="321" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="322" depart="0.00" departLane="0" departPos="200" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="323" depart="0.00" departLane="0" departPos="616" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="324" depart="0.00" departLane="1" departPos="392" departSpeed="0"><route edges="7to6 6to5 5to1"/></vehicle>
    <vehicle id="325" depart="0.00" departLane="0" departPos="720" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="326" depart="0.00" departLane="0" departPos="544" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="327" depart="0.00" departLane="2" departPos="728" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="328" depart="0.00" departLane="1" departPos="1104" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="329" depart="0.00" departLane="1" departPos="840" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="330" depart="0.00" departLane="0" departPos="1504" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="331" depart="0.00" departLane="2" departPos="112" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="332" depart="0.00" departLane="1" departPos="1560" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="333" depart="0.00" departLane="1" departPos="1216" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="334" depart="0.00" departLane="0" departPos="16" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="335" depart="0.00" departLane="2" departPos="504" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="336" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="337" depart="0.00" departLane="2" departPos="1280" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="338" depart="0.00" departLane="0" departPos="192" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="339" depart="0.00" departLane="0" departPos="288" departSpeed="0"><route edges="7to11 11to2"/></vehicle>
    <vehicle id="340" depart="0.00" departLane="1" departPos="120" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="341" depart="0.00" departLane="1" departPos="304" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="342" depart="0.00" departLane="1" departPos="296" departSpeed="0"><route edges="6to7 7to8 8to12 12to1"/></vehicle>
    <vehicle id="343" depart="0.00" departLane="1" departPos="496" departSpeed="0"><route edges="9to13 13to3 3to11 11to2"/></vehicle>
    <vehicle id="344" depart="0.00" departLane="0" departPos="496" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="345" depart="0.00" departLane="2" departPos="1040" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="346" depart="0.00" departLane="0" departPos="856" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="347" depart="0.00" departLane="0" departPos="64" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="348" depart="0.00" departLane="0" departPos="752" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="349" depart="0.00" departLane="0" departPos="40" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="350" depart="0.00" departLane="0" departPos="1224" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="351" depart="0.00" departLane="2" departPos="696" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="352" depart="0.00" departLane="1" departPos="584" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="353" depart="0.00" departLane="2" departPos="720" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="354" depart="0.00" departLane="0" departPos="976" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="355" depart="0.00" departLane="0" departPos="664" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="356" depart="0.00" departLane="2" departPos="1408" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="357" depart="0.00" departLane="1" departPos="456" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="358" depart="0.00" departLane="0" departPos="1160" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="359" depart="0.00" departLane="1" departPos="184" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="360" depart="0.00" departLane="2" departPos="96" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="361" depart="0.00" departLane="2" departPos="520" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="362" depart="0.00" departLane="1" departPos="536" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="363" depart="0.00" departLane="0" departPos="224" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="364" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="365" depart="0.00" departLane="1" departPos="728" departSpeed="0"><route edges="9to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="366" depart="0.00" departLane="2" departPos="88" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="367" depart="0.00" departLane="0" departPos="872" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="368" depart="0.00" departLane="0" departPos="984" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="369" depart="0.00" departLane="2" departPos="1000" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="370" depart="0.00" departLane="0" departPos="496" departSpeed="0"><route edges="11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="371" depart="0.00" departLane="1" departPos="1296" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="372" depart="0.00" departLane="1" departPos="16" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="373" depart="0.00" departLane="0" departPos="736" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="374" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="8to7 7to11 11to2"/></vehicle>
    <vehicle id="375" depart="0.00" departLane="0" departPos="512" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="376" depart="0.00" departLane="2" departPos="440" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="377" depart="0.00" departLane="1" departPos="376" departSpeed="0"><route edges="8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="378" depart="0.00" departLane="0" departPos="592" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="379" depart="0.00" departLane="0" departPos="624" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="380" depart="0.00" departLane="0" departPos="40" departSpeed="0"><route edges="7to11 11to3"/></vehicle>
    <vehicle id="381" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="7to8 8to2"/></vehicle>
    <vehicle id="382" depart="0.00" departLane="0" departPos="16" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="383" depart="0.00" departLane="1" departPos="664" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="384" depart="0.00" departLane="2" departPos="920" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="385" depart="0.00" departLane="1" departPos="112" departSpeed="0"><route edges="11to7 7to8 8to2"/></vehicle>
    <vehicle id="386" depart="0.00" departLane="1" departPos="544" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="387" depart="0.00" departLane="0" departPos="672" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="388" depart="0.00" departLane="0" departPos="448" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="389" depart="0.00" departLane="0" departPos="1496" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="390" depart="0.00" departLane="1" departPos="256" departSpeed="0"><route edges="11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="391" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="392" depart="0.00" departLane="0" departPos="1200" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="393" depart="0.00" departLane="0" departPos="272" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="394" depart="0.00" departLane="0" departPos="800" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="395" depart="0.00" departLane="0" departPos="128" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="396" depart="0.00" departLane="0" departPos="928" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="397" depart="0.00" departLane="0" departPos="760" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="398" depart="0.00" departLane="1" departPos="680" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="399" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="400" depart="0.00" departLane="0" departPos="744" departSpeed="0"><route edges="13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="401" depart="0.00" departLane="1" departPos="880" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="402" depart="0.00" departLane="0" departPos="544" departSpeed="0"><route edges="11to7 7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="403" depart="0.00" departLane="2" departPos="592" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="404" depart="0.00" departLane="1" departPos="384" departSpeed="0"><route edges="7to8 8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="405" depart="0.00" departLane="1" departPos="504" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="406" depart="0.00" departLane="1" departPos="344" departSpeed="0"><route edges="11to7 7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="407" depart="0.00" departLane="0" departPos="288" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="408" depart="0.00" departLane="1" departPos="512" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="409" depart="0.00" departLane="1" departPos="920" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="410" depart="0.00" departLane="2" departPos="824" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="411" depart="0.00" departLane="1" departPos="1128" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="412" depart="0.00" departLane="0" departPos="120" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="413" depart="0.00" departLane="2" departPos="560" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="414" depart="0.00" departLane="1" departPos="912" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="415" depart="0.00" departLane="1" departPos="336" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="416" depart="0.00" departLane="1" departPos="1000" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="417" depart="0.00" departLane="0" departPos="880" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="418" depart="0.00" departLane="2" departPos="1032" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="419" depart="0.00" departLane="2" departPos="704" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="420" depart="0.00" departLane="1" departPos="232" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="421" depart="0.00" departLane="2" departPos="1304" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="422" depart="0.00" departLane="2" departPos="872" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="423" depart="0.00" departLane="2" departPos="360" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="424" depart="0.00" departLane="1" departPos="1104" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="425" depart="0.00" departLane="1" departPos="608" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="426" depart="0.00" departLane="0" departPos="120" departSpeed="0"><route edges="5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="427" depart="0.00" departLane="1" departPos="192" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="428" depart="0.00" departLane="1" departPos="1176" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="429" depart="0.00" departLane="0" departPos="976" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="430" depart="0.00" departLane="0" departPos="240" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="431" depart="0.00" departLane="1" departPos="880" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="432" depart="0.00" departLane="0" departPos="176" departSpeed="0"><route edges="7to8 8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="433" depart="0.00" departLane="1" departPos="24" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="434" depart="0.00" departLane="2" departPos="416" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="435" depart="0.00" departLane="1" departPos="352" departSpeed="0"><route edges="8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="436" depart="0.00" departLane="2" departPos="944" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="437" depart="0.00" departLane="1" departPos="192" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="438" depart="0.00" departLane="1" departPos="144" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="439" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="440" depart="0.00" departLane="2" departPos="1128" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="441" depart="0.00" departLane="1" departPos="296" departSpeed="0"><route edges="8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="442" depart="0.00" departLane="1" departPos="72" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="443" depart="0.00" departLane="0" departPos="640" departSpeed="0"><route edges="5to9 9to4 4to5 5to1"/></vehicle>
    <vehicle id="444" depart="0.00" departLane="1" departPos="1000" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="445" depart="0.00" departLane="0" departPos="1112" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="446" depart="0.00" departLane="0" departPos="120" departSpeed="0"><route edges="6to7 7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="447" depart="0.00" departLane="0" departPos="248" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="448" depart="0.00" departLane="0" departPos="688" departSpeed="0"><route edges="5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="449" depart="0.00" departLane="1" departPos="728" departSpeed="0"><route edges="12to1"/></vehicle>
    <vehicle id="450" depart="0.00" departLane="0" departPos="816" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="451" depart="0.00" departLane="2" departPos="856" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="452" depart="0.00" departLane="0" departPos="360" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="453" depart="0.00" departLane="2" departPos="368" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="454" depart="0.00" departLane="1" departPos="264" departSpeed="0"><route edges="11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="455" depart="0.00" departLane="0" departPos="904" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="456" depart="0.00" departLane="1" departPos="720" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="457" depart="0.00" departLane="1" departPos="816" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="458" depart="0.00" departLane="1" departPos="488" departSpeed="0"><route edges="8to2"/></vehicle>
    <vehicle id="459" depart="0.00" departLane="0" departPos="680" departSpeed="0"><route edges="13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="460" depart="0.00" departLane="0" departPos="624" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="461" depart="0.00" departLane="0" departPos="520" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="462" depart="0.00" departLane="0" departPos="416" departSpeed="0"><route edges="6to7 7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="463" depart="0.00" departLane="1" departPos="8" departSpeed="0"><route edges="6to5 5to1"/></vehicle>
    <vehicle id="464" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="465" depart="0.00" departLane="0" departPos="600" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="466" depart="0.00" departLane="2" departPos="640" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="467" depart="0.00" departLane="0" departPos="1304" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="468" depart="0.00" departLane="0" departPos="1160" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="469" depart="0.00" departLane="0" departPos="480" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="470" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="11to7 7to8 8to2"/></vehicle>
    <vehicle id="471" depart="0.00" departLane="0" departPos="200" departSpeed="0"><route edges="5to6 6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="472" depart="0.00" departLane="1" departPos="776" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="473" depart="0.00" departLane="0" departPos="664" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="474" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="475" depart="0.00" departLane="0" departPos="136" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="476" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="477" depart="0.00" departLane="2" departPos="720" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="478" depart="0.00" departLane="0" departPos="488" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="479" depart="0.00" departLane="1" departPos="192" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="480" depart="0.00" departLane="1" departPos="360" departSpeed="0"><route edges="7to11 11to2"/></vehicle>
    <vehicle id="481" depart="0.00" departLane="1" departPos="96" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="482" depart="0.00" departLane="1" departPos="1128" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="483" depart="0.00" departLane="2" departPos="464" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="484" depart="0.00" departLane="1" departPos="280" departSpeed="0"><route edges="9to10 10to11 11to3"/></vehicle>
    <vehicle id="485" depart="0.00" departLane="0" departPos="504" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="486" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="487" depart="0.00" departLane="1" departPos="416" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="488" depart="0.00" departLane="0" departPos="448" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="489" depart="0.00" departLane="2" departPos="264" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="490" depart="0.00" departLane="1" departPos="240" departSpeed="0"><route edges="7to8 8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="491" depart="0.00" departLane="0" departPos="936" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="492" depart="0.00" departLane="0" departPos="576" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="493" depart="0.00" departLane="0" departPos="664" departSpeed="0"><route edges="5to9 9to4 4to5 5to1"/></vehicle>
    <vehicle id="494" depart="0.00" departLane="1" departPos="624" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="495" depart="0.00" departLane="1" departPos="680" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="496" depart="0.00" departLane="2" departPos="392" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="497" depart="0.00" departLane="0" departPos="984" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="498" depart="0.00" departLane="0" departPos="88" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="499" depart="0.00" departLane="0" departPos="792" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="500" depart="0.00" departLane="2" departPos="976" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="501" depart="0.00" departLane="2" departPos="968" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="502" depart="0.00" departLane="0" departPos="128" departSpeed="0"><route edges="7to8 8to12 12to1"/></vehicle>
    <vehicle id="503" depart="0.00" departLane="2" departPos="336" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="504" depart="0.00" departLane="1" departPos="584" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="505" depart="0.00" departLane="0" departPos="32" departSpeed="0"><route edges="6to5 5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="506" depart="0.00" departLane="1" departPos="568" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="507" depart="0.00" departLane="0" departPos="400" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="508" depart="0.00" departLane="0" departPos="608" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="509" depart="0.00" departLane="0" departPos="728" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="510" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="511" depart="0.00" departLane="0" departPos="240" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="512" depart="0.00" departLane="0" departPos="952" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="513" depart="0.00" departLane="0" departPos="704" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="514" depart="0.00" departLane="2" departPos="920" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="515" depart="0.00" departLane="1" departPos="184" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="516" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="517" depart="0.00" departLane="1" departPos="808" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="518" depart="0.00" departLane="0" departPos="1280" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="519" depart="0.00" departLane="1" departPos="736" departSpeed="0"><route edges="10to9 9to4"/></vehicle>
    <vehicle id="520" depart="0.00" departLane="0" departPos="992" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="521" depart="0.00" departLane="1" departPos="448" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="522" depart="0.00" departLane="2" departPos="64" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="523" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="524" depart="0.00" departLane="2" departPos="1288" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="525" depart="0.00" departLane="1" departPos="872" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="526" depart="0.00" departLane="0" departPos="664" departSpeed="0"><route edges="10to9 9to4"/></vehicle>
    <vehicle id="527" depart="0.00" departLane="0" departPos="392" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="528" depart="0.00" departLane="2" departPos="928" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="529" depart="0.00" departLane="1" departPos="792" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="530" depart="0.00" departLane="2" departPos="1184" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="531" depart="0.00" departLane="2" departPos="1176" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="532" depart="0.00" departLane="0" departPos="856" departSpeed="0"><route edges="12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="533" depart="0.00" departLane="0" departPos="256" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="534" depart="0.00" departLane="1" departPos="1128" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="535" depart="0.00" departLane="1" departPos="176" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="536" depart="0.00" departLane="1" departPos="616" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="537" depart="0.00" departLane="1" departPos="688" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="538" depart="0.00" departLane="2" departPos="312" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="539" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="540" depart="0.00" departLane="0" departPos="432" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="541" depart="0.00" departLane="0" departPos="1152" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="542" depart="0.00" departLane="1" departPos="232" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="543" depart="0.00" departLane="1" departPos="688" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="544" depart="0.00" departLane="1" departPos="632" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="545" depart="0.00" departLane="2" departPos="200" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="546" depart="0.00" departLane="2" departPos="600" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="547" depart="0.00" departLane="1" departPos="408" departSpeed="0"><route edges="12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="548" depart="0.00" departLane="1" departPos="328" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="549" depart="0.00" departLane="2" departPos="1272" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="550" depart="0.00" departLane="0" departPos="104" departSpeed="0"><route edges="7to6 6to10 10to11 11to3"/></vehicle>
    <vehicle id="551" depart="0.00" departLane="0" departPos="104" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="552" depart="0.00" departLane="1" departPos="848" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="553" depart="0.00" departLane="2" departPos="328" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="554" depart="0.00" departLane="1" departPos="1088" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="555" depart="0.00" departLane="1" departPos="216" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="556" depart="0.00" departLane="0" departPos="80" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="557" depart="0.00" departLane="1" departPos="56" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="558" depart="0.00" departLane="0" departPos="752" departSpeed="0"><route edges="5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="559" depart="0.00" departLane="2" departPos="608" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="560" depart="0.00" departLane="0" departPos="24" departSpeed="0"><route edges="5to9 9to4 4to5 5to1"/></vehicle>
    <vehicle id="561" depart="0.00" departLane="0" departPos="528" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="562" depart="0.00" departLane="1" departPos="744" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="563" depart="0.00" departLane="1" departPos="568" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="564" depart="0.00" departLane="1" departPos="288" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="565" depart="0.00" departLane="1" departPos="1016" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="566" depart="0.00" departLane="1" departPos="1088" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="567" depart="0.00" departLane="0" departPos="1208" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="568" depart="0.00" departLane="0" departPos="24" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="569" depart="0.00" departLane="0" departPos="560" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="570" depart="0.00" departLane="0" departPos="1120" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="571" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="572" depart="0.00" departLane="2" departPos="616" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="573" depart="0.00" departLane="1" departPos="992" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="574" depart="0.00" departLane="1" departPos="240" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="575" depart="0.00" departLane="2" departPos="248" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="576" depart="0.00" departLane="1" departPos="584" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="577" depart="0.00" departLane="1" departPos="112" departSpeed="0"><route edges="6to5 5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="578" depart="0.00" departLane="1" departPos="840" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="579" depart="0.00" departLane="0" departPos="920" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="580" depart="0.00" departLane="2" departPos="352" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="581" depart="0.00" departLane="0" departPos="144" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="582" depart="0.00" departLane="2" departPos="1096" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="583" depart="0.00" departLane="1" departPos="744" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="584" depart="0.00" departLane="0" departPos="736" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="585" depart="0.00" departLane="2" departPos="16" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="586" depart="0.00" departLane="1" departPos="336" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="587" depart="0.00" departLane="2" departPos="240" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="588" depart="0.00" departLane="0" departPos="384" departSpeed="0"><route edges="6to7 7to8 8to12 12to1"/></vehicle>
    <vehicle id="589" depart="0.00" departLane="1" departPos="432" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="590" depart="0.00" departLane="0" departPos="784" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="591" depart="0.00" departLane="1" departPos="304" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="592" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="12to1"/></vehicle>
    <vehicle id="593" depart="0.00" departLane="0" departPos="744" departSpeed="0"><route edges="12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="594" depart="0.00" departLane="0" departPos="544" departSpeed="0"><route edges="5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="595" depart="0.00" departLane="0" departPos="784" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="596" depart="0.00" departLane="1" departPos="16" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="597" depart="0.00" departLane="0" departPos="496" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="598" depart="0.00" departLane="1" departPos="400" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="599" depart="0.00" departLane="1" departPos="1072" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="600" depart="0.00" departLane="0" departPos="392" departSpeed="0"><route edges="10to6 6to5 5to1"/></vehicle>
    <vehicle id="601" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="602" depart="0.00" departLane="0" departPos="216" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="603" depart="0.00" departLane="0" departPos="432" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="604" depart="0.00" departLane="0" departPos="248" departSpeed="0"><route edges="11to7 7to8 8to2"/></vehicle>
    <vehicle id="605" depart="0.00" departLane="1" departPos="912" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="606" depart="0.00" departLane="1" departPos="1152" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="607" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="608" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="609" depart="0.00" departLane="0" departPos="1008" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="610" depart="0.00" departLane="1" departPos="312" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="611" depart="0.00" departLane="1" departPos="632" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="612" depart="0.00" departLane="1" departPos="856" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="613" depart="0.00" departLane="0" departPos="920" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="614" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="7to11 11to3"/></vehicle>
    <vehicle id="615" depart="0.00" departLane="0" departPos="368" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="616" depart="0.00" departLane="1" departPos="40" departSpeed="0"><route edges="11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="617" depart="0.00" departLane="0" departPos="624" departSpeed="0"><route edges="9to5 5to1"/></vehicle>
    <vehicle id="618" depart="0.00" departLane="0" departPos="512" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="619" depart="0.00" departLane="1" departPos="128" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="620" depart="0.00" departLane="0" departPos="40" departSpeed="0"><route edges="5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="621" depart="0.00" departLane="1" departPos="848" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="622" depart="0.00" departLane="1" departPos="112" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="623" depart="0.00" departLane="1" departPos="352" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="624" depart="0.00" departLane="0" departPos="928" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="625" depart="0.00" departLane="1" departPos="712" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="626" depart="0.00" departLane="0" departPos="736" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="627" depart="0.00" departLane="2" departPos="592" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="628" depart="0.00" departLane="0" departPos="216" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="629" depart="0.00" departLane="0" departPos="496" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="630" depart="0.00" departLane="0" departPos="976" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="631" depart="0.00" departLane="0" departPos="280" departSpeed="0"><route edges="9to10 10to11 11to3"/></vehicle>
    <vehicle id="632" depart="0.00" departLane="1" departPos="304" departSpeed="0"><route edges="8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="633" depart="0.00" departLane="1" departPos="424" departSpeed="0"><route edges="9to5 5to1"/></vehicle>
    <vehicle id="634" depart="0.00" departLane="1" departPos="1008" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="635" depart="0.00" departLane="1" departPos="248" departSpeed="0"><route edges="11to7 7to8 8to2"/></vehicle>
    <vehicle id="636" depart="0.00" departLane="0" departPos="1104" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="637" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="10to6 6to5 5to1"/></vehicle>
    <vehicle id="638" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="639" depart="0.00" departLane="1" departPos="344" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="640" depart="0.00" departLane="0" departPos="1000" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="641" depart="0.00" departLane="1" departPos="296" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="642" depart="0.00" departLane="2" departPos="1160" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="643" depart="0.00" departLane="1" departPos="832" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="644" depart="0.00" departLane="1" departPos="712" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="645" depart="0.00" departLane="2" departPos="960" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="646" depart="0.00" departLane="1" departPos="912" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="647" depart="0.00" departLane="1" departPos="424" departSpeed="0"><route edges="9to13 13to3 3to11 11to2"/></vehicle>
    <vehicle id="648" depart="0.00" departLane="1" departPos="504" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="649" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="7to11 11to2"/></vehicle>
    <vehicle id="650" depart="0.00" departLane="0" departPos="104" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="651" depart="0.00" departLane="0" departPos="704" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="652" depart="0.00" departLane="0" departPos="40" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="653" depart="0.00" departLane="0" departPos="560" departSpeed="0"><route edges="13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="654" depart="0.00" departLane="0" departPos="608" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="655" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="656" depart="0.00" departLane="0" departPos="888" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="657" depart="0.00" departLane="0" departPos="168" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="658" depart="0.00" departLane="2" departPos="1384" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="659" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="660" depart="0.00" departLane="0" departPos="920" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="661" depart="0.00" departLane="1" departPos="680" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="662" depart="0.00" departLane="1" departPos="648" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="663" depart="0.00" departLane="0" departPos="496" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="664" depart="0.00" departLane="0" departPos="976" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="665" depart="0.00" departLane="1" departPos="48" departSpeed="0"><route edges="7to6 6to10 10to11 11to2"/></vehicle>
    <vehicle id="666" depart="0.00" departLane="1" departPos="472" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="667" depart="0.00" departLane="1" departPos="8" departSpeed="0"><route edges="7to6 6to10 10to11 11to2"/></vehicle>
    <vehicle id="668" depart="0.00" departLane="1" departPos="808" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="669" depart="0.00" departLane="1" departPos="432" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="670" depart="0.00" departLane="1" departPos="1432" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="671" depart="0.00" departLane="0" departPos="1064" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="672" depart="0.00" departLane="0" departPos="376" departSpeed="0"><route edges="7to6 6to10 10to11 11to2"/></vehicle>
    <vehicle id="673" depart="0.00" departLane="0" departPos="784" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="674" depart="0.00" departLane="1" departPos="360" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="675" depart="0.00" departLane="1" departPos="696" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="676" depart="0.00" departLane="0" departPos="808" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="677" depart="0.00" departLane="1" departPos="632" departSpeed="0"><route edges="7to11 11to3"/></vehicle>
    <vehicle id="678" depart="0.00" departLane="1" departPos="440" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="679" depart="0.00" departLane="1" departPos="168" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="680" depart="0.00" departLane="1" departPos="760" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="681" depart="0.00" departLane="0" departPos="376" departSpeed="0"><route edges="7to8 8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="682" depart="0.00" departLane="0" departPos="144" departSpeed="0"><route edges="6to5 5to9 9to13 13to3"/></vehicle>
    <vehicle id="683" depart="0.00" departLane="0" departPos="368" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="684" depart="0.00" departLane="2" departPos="960" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="685" depart="0.00" departLane="1" departPos="176" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="686" depart="0.00" departLane="1" departPos="832" departSpeed="0"><route edges="10to9 9to4"/></vehicle>
    <vehicle id="687" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="7to11 11to3"/></vehicle>
    <vehicle id="688" depart="0.00" departLane="1" departPos="960" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="689" depart="0.00" departLane="0" departPos="488" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="690" depart="0.00" departLane="2" departPos="152" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="691" depart="0.00" departLane="0" departPos="704" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="692" depart="0.00" departLane="2" departPos="936" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="693" depart="0.00" departLane="2" departPos="968" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="694" depart="0.00" departLane="0" departPos="456" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="695" depart="0.00" departLane="1" departPos="1168" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="696" depart="0.00" departLane="1" departPos="520" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="697" depart="0.00" departLane="0" departPos="1152" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="698" depart="0.00" departLane="2" departPos="872" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="699" depart="0.00" departLane="0" departPos="384" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="700" depart="0.00" departLane="2" departPos="608" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="701" depart="0.00" departLane="1" departPos="696" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="702" depart="0.00" departLane="1" departPos="664" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="703" depart="0.00" departLane="0" departPos="680" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="704" depart="0.00" departLane="1" departPos="152" departSpeed="0"><route edges="11to10 10to9 9to4"/></vehicle>
    <vehicle id="705" depart="0.00" departLane="1" departPos="344" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="706" depart="0.00" departLane="1" departPos="1136" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="707" depart="0.00" departLane="0" departPos="664" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="708" depart="0.00" departLane="0" departPos="768" departSpeed="0"><route edges="13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="709" depart="0.00" departLane="0" departPos="1008" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="710" depart="0.00" departLane="1" departPos="72" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="711" depart="0.00" departLane="1" departPos="568" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="712" depart="0.00" departLane="2" departPos="1152" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="713" depart="0.00" departLane="2" departPos="936" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="714" depart="0.00" departLane="0" departPos="304" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="715" depart="0.00" departLane="1" departPos="1160" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="716" depart="0.00" departLane="1" departPos="720" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="717" depart="0.00" departLane="1" departPos="40" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="718" depart="0.00" departLane="1" departPos="144" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="719" depart="0.00" departLane="2" departPos="840" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="720" depart="0.00" departLane="1" departPos="624" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="721" depart="0.00" departLane="1" departPos="552" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="722" depart="0.00" departLane="1" departPos="1008" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="723" depart="0.00" departLane="1" departPos="776" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="724" depart="0.00" departLane="2" departPos="912" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="725" depart="0.00" departLane="0" departPos="688" departSpeed="0"><route edges="13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="726" depart="0.00" departLane="1" departPos="472" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="727" depart="0.00" departLane="0" departPos="624" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="728" depart="0.00" departLane="2" departPos="568" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="729" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="730" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="731" depart="0.00" departLane="1" departPos="760" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="732" depart="0.00" departLane="0" departPos="1152" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="733" depart="0.00" departLane="0" departPos="1376" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="734" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="735" depart="0.00" departLane="1" departPos="216" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="736" depart="0.00" departLane="2" departPos="56" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="737" depart="0.00" departLane="1" departPos="1032" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="738" depart="0.00" departLane="0" departPos="608" departSpeed="0"><route edges="5to9 9to4 4to5 5to1"/></vehicle>
    <vehicle id="739" depart="0.00" departLane="2" departPos="824" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="740" depart="0.00" departLane="0" departPos="384" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="741" depart="0.00" departLane="1" departPos="224" departSpeed="0"><route edges="6to12 12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="742" depart="0.00" departLane="1" departPos="664" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="743" depart="0.00" departLane="0" departPos="568" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="744" depart="0.00" departLane="1" departPos="480" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="745" depart="0.00" departLane="2" departPos="400" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="746" depart="0.00" departLane="0" departPos="1400" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="747" depart="0.00" departLane="1" departPos="280" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="748" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="749" depart="0.00" departLane="1" departPos="168" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="750" depart="0.00" departLane="2" departPos="920" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="751" depart="0.00" departLane="1" departPos="360" departSpeed="0"><route edges="7to6 6to10 10to11 11to2"/></vehicle>
    <vehicle id="752" depart="0.00" departLane="2" departPos="600" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="753" depart="0.00" departLane="0" departPos="720" departSpeed="0"><route edges="11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="754" depart="0.00" departLane="2" departPos="56" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="755" depart="0.00" departLane="1" departPos="832" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="756" depart="0.00" departLane="1" departPos="504" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="757" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="6to5 5to1"/></vehicle>
    <vehicle id="758" depart="0.00" departLane="0" departPos="680" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="759" depart="0.00" departLane="0" departPos="640" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="760" depart="0.00" departLane="1" departPos="472" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="761" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="762" depart="0.00" departLane="0" departPos="760" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="763" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="8to7 7to11 11to2"/></vehicle>
    <vehicle id="764" depart="0.00" departLane="1" departPos="656" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="765" depart="0.00" departLane="0" departPos="432" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="766" depart="0.00" departLane="0" departPos="144" departSpeed="0"><route edges="12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="767" depart="0.00" departLane="0" departPos="456" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="768" depart="0.00" departLane="1" departPos="240" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="769" depart="0.00" departLane="0" departPos="216" departSpeed="0"><route edges="5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="770" depart="0.00" departLane="2" departPos="800" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="771" depart="0.00" departLane="0" departPos="416" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="772" depart="0.00" departLane="0" departPos="136" departSpeed="0"><route edges="11to7 7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="773" depart="0.00" departLane="2" departPos="368" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="774" depart="0.00" departLane="0" departPos="216" departSpeed="0"><route edges="10to11 11to2"/></vehicle>
    <vehicle id="775" depart="0.00" departLane="0" departPos="176" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="776" depart="0.00" departLane="1" departPos="456" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="777" depart="0.00" departLane="0" departPos="320" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="778" depart="0.00" departLane="1" departPos="88" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="779" depart="0.00" departLane="2" departPos="184" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="780" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="781" depart="0.00" departLane="1" departPos="728" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="782" depart="0.00" departLane="0" departPos="960" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="783" depart="0.00" departLane="0" departPos="456" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="784" depart="0.00" departLane="0" departPos="1136" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="785" depart="0.00" departLane="1" departPos="992" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="786" depart="0.00" departLane="0" departPos="896" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="787" depart="0.00" departLane="0" departPos="688" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="788" depart="0.00" departLane="1" departPos="224" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="789" depart="0.00" departLane="1" departPos="152" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="790" depart="0.00" departLane="2" departPos="1312" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="791" depart="0.00" departLane="0" departPos="192" departSpeed="0"><route edges="7to8 8to2"/></vehicle>
    <vehicle id="792" depart="0.00" departLane="0" departPos="1216" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="793" depart="0.00" departLane="1" departPos="40" departSpeed="0"><route edges="6to7 7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="794" depart="0.00" departLane="2" departPos="728" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="795" depart="0.00" departLane="0" departPos="816" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="796" depart="0.00" departLane="1" departPos="480" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="797" depart="0.00" departLane="0" departPos="208" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="798" depart="0.00" departLane="2" departPos="104" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="799" depart="0.00" departLane="1" departPos="680" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="800" depart="0.00" departLane="0" departPos="568" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="801" depart="0.00" departLane="1" departPos="152" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="802" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="803" depart="0.00" departLane="2" departPos="88" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="804" depart="0.00" departLane="2" departPos="1120" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="805" depart="0.00" departLane="0" departPos="336" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="806" depart="0.00" departLane="1" departPos="1160" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="807" depart="0.00" departLane="1" departPos="688" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="808" depart="0.00" departLane="2" departPos="1112" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="809" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="7to8 8to12 12to1"/></vehicle>
    <vehicle id="810" depart="0.00" departLane="0" departPos="248" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="811" depart="0.00" departLane="0" departPos="776" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="812" depart="0.00" departLane="0" departPos="1056" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="813" depart="0.00" departLane="2" departPos="736" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="814" depart="0.00" departLane="1" departPos="392" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="815" depart="0.00" departLane="0" departPos="72" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="816" depart="0.00" departLane="1" departPos="672" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="817" depart="0.00" departLane="1" departPos="504" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="818" depart="0.00" departLane="0" departPos="888" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="819" depart="0.00" departLane="0" departPos="720" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="820" depart="0.00" departLane="0" departPos="832" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="821" depart="0.00" departLane="0" departPos="448" departSpeed="0"><route edges="11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="822" depart="0.00" departLane="0" departPos="16" departSpeed="0"><route edges="5to6 6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="823" depart="0.00" departLane="1" departPos="488" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="824" depart="0.00" departLane="2" departPos="112" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="825" depart="0.00" departLane="2" departPos="528" departSpeed="0"><route edges="5to1"/></vehicle>
    <vehicle id="826" depart="0.00" departLane="1" departPos="256" departSpeed="0"><route edges="7to8 8to12 12to1"/></vehicle>
    <vehicle id="827" depart="0.00" departLane="0" departPos="304" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="828" depart="0.00" departLane="0" departPos="1016" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="829" depart="0.00" departLane="2" departPos="952" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="830" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="831" depart="0.00" departLane="1" departPos="128" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="832" depart="0.00" departLane="0" departPos="48" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="833" depart="0.00" departLane="1" departPos="368" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="834" depart="0.00" departLane="0" departPos="912" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="835" depart="0.00" departLane="2" departPos="312" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="836" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="837" depart="0.00" departLane="2" departPos="1184" departSpeed="0"><route edges="8to2"/></vehicle>
    <vehicle id="838" depart="0.00" departLane="1" departPos="944" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="839" depart="0.00" departLane="2" departPos="776" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="840" depart="0.00" departLane="1" departPos="144" departSpeed="0"><route edges="7to8 8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="841" depart="0.00" departLane="1" departPos="776" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="842" depart="0.00" departLane="2" departPos="152" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="843" depart="0.00" departLane="0" departPos="776" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="844" depart="0.00" departLane="0" departPos="32" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="845" depart="0.00" departLane="2" departPos="896" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="846" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="13to9 9to5 5to1"/></vehicle>
    <vehicle id="847" depart="0.00" departLane="0" departPos="200" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="848" depart="0.00" departLane="1" departPos="104" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="849" depart="0.00" departLane="1" departPos="104" departSpeed="0"><route edges="6to5 5to1"/></vehicle>
    <vehicle id="850" depart="0.00" departLane="0" departPos="48" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="851" depart="0.00" departLane="1" departPos="48" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="852" depart="0.00" departLane="0" departPos="432" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="853" depart="0.00" departLane="1" departPos="1080" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="854" depart="0.00" departLane="0" departPos="416" departSpeed="0"><route edges="7to6 6to5 5to4"/></vehicle>
    <vehicle id="855" depart="0.00" departLane="0" departPos="512" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="856" depart="0.00" departLane="0" departPos="648" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="857" depart="0.00" departLane="1" departPos="616" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="858" depart="0.00" departLane="0" departPos="392" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="859" depart="0.00" departLane="2" departPos="720" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="860" depart="0.00" departLane="1" departPos="944" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="861" depart="0.00" departLane="1" departPos="24" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="862" depart="0.00" departLane="0" departPos="1168" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="863" depart="0.00" departLane="1" departPos="864" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="864" depart="0.00" departLane="1" departPos="456" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="865" depart="0.00" departLane="0" departPos="104" departSpeed="0"><route edges="7to8 8to12 12to1"/></vehicle>
    <vehicle id="866" depart="0.00" departLane="1" departPos="288" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="867" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="7to6 6to5 5to1"/></vehicle>
    <vehicle id="868" depart="0.00" departLane="1" departPos="520" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="869" depart="0.00" departLane="1" departPos="376" departSpeed="0"><route edges="12to6 6to5 5to1"/></vehicle>
    <vehicle id="870" depart="0.00" departLane="1" departPos="912" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="871" depart="0.00" departLane="2" departPos="1336" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="872" depart="0.00" departLane="2" departPos="1152" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="873" depart="0.00" departLane="2" departPos="384" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="874" depart="0.00" departLane="0" departPos="320" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="875" depart="0.00" departLane="0" departPos="480" departSpeed="0"><route edges="9to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="876" depart="0.00" departLane="2" departPos="760" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="877" depart="0.00" departLane="2" departPos="1000" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="878" depart="0.00" departLane="1" departPos="224" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="879" depart="0.00" departLane="0" departPos="696" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="880" depart="0.00" departLane="1" departPos="576" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="881" depart="0.00" departLane="2" departPos="1512" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="882" depart="0.00" departLane="0" departPos="328" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="883" depart="0.00" departLane="0" departPos="248" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="884" depart="0.00" departLane="0" departPos="600" departSpeed="0"><route edges="13to9 9to5 5to1"/></vehicle>
    <vehicle id="885" depart="0.00" departLane="1" departPos="520" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="886" depart="0.00" departLane="1" departPos="320" departSpeed="0"><route edges="5to1 1to12 12to8 8to2"/></vehicle>
    <vehicle id="887" depart="0.00" departLane="0" departPos="104" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="888" depart="0.00" departLane="1" departPos="576" departSpeed="0"><route edges="9to5 5to1"/></vehicle>
    <vehicle id="889" depart="0.00" departLane="1" departPos="320" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="890" depart="0.00" departLane="2" departPos="824" departSpeed="0"><route edges="5to1 1to12 12to8 8to2"/></vehicle>
    <vehicle id="891" depart="0.00" departLane="0" departPos="768" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="892" depart="0.00" departLane="0" departPos="240" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="893" depart="0.00" departLane="0" departPos="136" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="894" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="895" depart="0.00" departLane="1" departPos="392" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="896" depart="0.00" departLane="2" departPos="376" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="897" depart="0.00" departLane="0" departPos="344" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="898" depart="0.00" departLane="0" departPos="392" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="899" depart="0.00" departLane="1" departPos="592" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="900" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="901" depart="0.00" departLane="1" departPos="680" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="902" depart="0.00" departLane="2" departPos="896" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="903" depart="0.00" departLane="0" departPos="232" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="904" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="905" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="906" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="907" depart="0.00" departLane="0" departPos="320" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="908" depart="0.00" departLane="0" departPos="304" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="909" depart="0.00" departLane="0" departPos="952" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="910" depart="0.00" departLane="1" departPos="296" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="911" depart="0.00" departLane="1" departPos="352" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="912" depart="0.00" departLane="1" departPos="648" departSpeed="0"><route edges="5to1"/></vehicle>
    <vehicle id="913" depart="0.00" departLane="1" departPos="8" departSpeed="0"><route edges="8to7 7to11 11to3"/></vehicle>
    <vehicle id="914" depart="0.00" departLane="0" departPos="488" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="915" depart="0.00" departLane="0" departPos="960" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="916" depart="0.00" departLane="2" departPos="1192" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="917" depart="0.00" departLane="0" departPos="960" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="918" depart="0.00" departLane="0" departPos="728" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="919" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="920" depart="0.00" departLane="0" departPos="640" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="921" depart="0.00" departLane="2" departPos="1400" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="922" depart="0.00" departLane="1" departPos="1232" departSpeed="0"><route edges="12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="923" depart="0.00" departLane="0" departPos="528" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="924" depart="0.00" departLane="0" departPos="360" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="925" depart="0.00" departLane="2" departPos="120" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="926" depart="0.00" departLane="1" departPos="328" departSpeed="0"><route edges="11to10 10to9 9to4"/></vehicle>
    <vehicle id="927" depart="0.00" departLane="1" departPos="24" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="928" depart="0.00" departLane="1" departPos="240" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="929" depart="0.00" departLane="2" departPos="536" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="930" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="6to12 12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="931" depart="0.00" departLane="1" departPos="1104" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="932" depart="0.00" departLane="1" departPos="80" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="933" depart="0.00" departLane="1" departPos="56" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="934" depart="0.00" departLane="1" departPos="808" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="935" depart="0.00" departLane="2" departPos="368" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="936" depart="0.00" departLane="0" departPos="1080" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="937" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="7to6 6to10 10to11 11to2"/></vehicle>
    <vehicle id="938" depart="0.00" departLane="0" departPos="1184" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="939" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="940" depart="0.00" departLane="0" departPos="104" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="941" depart="0.00" departLane="1" departPos="16" departSpeed="0"><route edges="6to5 5to1"/></vehicle>
    <vehicle id="942" depart="0.00" departLane="2" departPos="616" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="943" depart="0.00" departLane="0" departPos="1032" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="944" depart="0.00" departLane="2" departPos="328" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="945" depart="0.00" departLane="2" departPos="1168" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="946" depart="0.00" departLane="0" departPos="464" departSpeed="0"><route edges="11to7 7to8 8to2"/></vehicle>
    <vehicle id="947" depart="0.00" departLane="0" departPos="648" departSpeed="0"><route edges="5to9 9to4 4to5 5to1"/></vehicle>
    <vehicle id="948" depart="0.00" departLane="0" departPos="1096" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="949" depart="0.00" departLane="1" departPos="1016" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="950" depart="0.00" departLane="1" departPos="304" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="951" depart="0.00" departLane="0" departPos="752" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="952" depart="0.00" departLane="1" departPos="1168" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="953" depart="0.00" departLane="0" departPos="224" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="954" depart="0.00" departLane="0" departPos="1136" departSpeed="0"><route edges="12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="955" depart="0.00" departLane="0" departPos="328" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="956" depart="0.00" departLane="2" departPos="328" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="957" depart="0.00" departLane="2" departPos="416" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="958" depart="0.00" departLane="0" departPos="168" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="959" depart="0.00" departLane="0" departPos="1144" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="960" depart="0.00" departLane="0" departPos="720" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="961" depart="0.00" departLane="0" departPos="168" departSpeed="0"><route edges="6to7 7to11 11to3"/></vehicle>
    <vehicle id="962" depart="0.00" departLane="0" departPos="232" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="963" depart="0.00" departLane="0" departPos="392" departSpeed="0"><route edges="13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="964" depart="0.00" departLane="1" departPos="880" departSpeed="0"><route edges="10to9 9to4"/></vehicle>
    <vehicle id="965" depart="0.00" departLane="1" departPos="232" departSpeed="0"><route edges="6to12 12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="966" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="967" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="968" depart="0.00" departLane="0" departPos="216" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="969" depart="0.00" departLane="0" departPos="816" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="970" depart="0.00" departLane="0" departPos="128" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="971" depart="0.00" departLane="0" departPos="1560" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="972" depart="0.00" departLane="1" departPos="720" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="973" depart="0.00" departLane="1" departPos="864" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="974" depart="0.00" departLane="0" departPos="344" departSpeed="0"><route edges="12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="975" depart="0.00" departLane="0" departPos="552" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="976" depart="0.00" departLane="0" departPos="432" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="977" depart="0.00" departLane="1" departPos="88" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="978" depart="0.00" departLane="1" departPos="1072" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="979" depart="0.00" departLane="0" departPos="760" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="980" depart="0.00" departLane="1" departPos="800" departSpeed="0"><route edges="13to9 9to5 5to1"/></vehicle>
    <vehicle id="981" depart="0.00" departLane="0" departPos="552" departSpeed="0"><route edges="8to2"/></vehicle>
    <vehicle id="982" depart="0.00" departLane="0" departPos="536" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="983" depart="0.00" departLane="0" departPos="464" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="984" depart="0.00" departLane="1" departPos="176" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="985" depart="0.00" departLane="1" departPos="664" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="986" depart="0.00" departLane="0" departPos="656" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="987" depart="0.00" departLane="0" departPos="784" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="988" depart="0.00" departLane="1" departPos="800" departSpeed="0"><route edges="11to7 7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="989" depart="0.00" departLane="1" departPos="1048" departSpeed="0"><route edges="10to6 6to5 5to1"/></vehicle>
    <vehicle id="990" depart="0.00" departLane="0" departPos="360" departSpeed="0"><route edges="9to13 13to3 3to11 11to2"/></vehicle>
    <vehicle id="991" depart="0.00" departLane="0" departPos="1072" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="992" depart="0.00" departLane="0" departPos="392" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="993" depart="0.00" departLane="2" departPos="1032" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="994" depart="0.00" departLane="0" departPos="752" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="995" depart="0.00" departLane="1" departPos="40" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="996" depart="0.00" departLane="1" departPos="1120" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="997" depart="0.00" departLane="1" departPos="384" departSpeed="0"><route edges="11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="998" depart="0.00" departLane="0" departPos="1048" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="999" depart="0.00" departLane="1" departPos="504" departSpeed="0"><route edges="8to2"/></vehicle>
    <vehicle id="1000" depart="0.00" departLane="2" departPos="40" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="1001" depart="0.00" departLane="1" departPos="296" departSpeed="0"><route edges="11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1002" depart="0.00" departLane="0" departPos="712" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="1003" depart="0.00" departLane="1" departPos="272" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1004" depart="0.00" departLane="1" departPos="448" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="1005" depart="0.00" departLane="1" departPos="1152" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="1006" depart="0.00" departLane="0" departPos="656" departSpeed="0"><route edges="9to5 5to1"/></vehicle>
    <vehicle id="1007" depart="0.00" departLane="1" departPos="240" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="1008" depart="0.00" departLane="2" departPos="864" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="1009" depart="0.00" departLane="1" departPos="944" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1010" depart="0.00" departLane="2" departPos="904" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1011" depart="0.00" departLane="1" departPos="1168" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="1012" depart="0.00" departLane="0" departPos="280" departSpeed="0"><route edges="13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1013" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1014" depart="0.00" departLane="1" departPos="416" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1015" depart="0.00" departLane="0" departPos="976" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="1016" depart="0.00" departLane="0" departPos="1048" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1017" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="1018" depart="0.00" departLane="1" departPos="536" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="1019" depart="0.00" departLane="1" departPos="832" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="1020" depart="0.00" departLane="1" departPos="592" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="1021" depart="0.00" departLane="2" departPos="248" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="1022" depart="0.00" departLane="1" departPos="80" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="1023" depart="0.00" departLane="0" departPos="456" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="1024" depart="0.00" departLane="1" departPos="376" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1025" depart="0.00" departLane="0" departPos="1528" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="1026" depart="0.00" departLane="1" departPos="1168" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="1027" depart="0.00" departLane="1" departPos="192" departSpeed="0"><route edges="12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1028" depart="0.00" departLane="2" departPos="1328" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1029" depart="0.00" departLane="2" departPos="648" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1030" depart="0.00" departLane="1" departPos="464" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="1031" depart="0.00" departLane="0" departPos="424" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1032" depart="0.00" departLane="1" departPos="888" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="1033" depart="0.00" departLane="2" departPos="768" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="1034" depart="0.00" departLane="2" departPos="1408" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="1035" depart="0.00" departLane="0" departPos="352" departSpeed="0"><route edges="9to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1036" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="10to11 11to2"/></vehicle>
    <vehicle id="1037" depart="0.00" departLane="2" departPos="1048" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1038" depart="0.00" departLane="1" departPos="320" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1039" depart="0.00" departLane="1" departPos="1312" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="1040" depart="0.00" departLane="0" departPos="64" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1041" depart="0.00" departLane="0" departPos="344" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="1042" depart="0.00" departLane="0" departPos="648" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="1043" depart="0.00" departLane="0" departPos="840" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1044" depart="0.00" departLane="0" departPos="744" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="1045" depart="0.00" departLane="0" departPos="280" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="1046" depart="0.00" departLane="1" departPos="248" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="1047" depart="0.00" departLane="0" departPos="544" departSpeed="0"><route edges="9to10 10to11 11to3"/></vehicle>
    <vehicle id="1048" depart="0.00" departLane="0" departPos="352" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="1049" depart="0.00" departLane="2" departPos="880" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1050" depart="0.00" departLane="0" departPos="360" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1051" depart="0.00" departLane="1" departPos="520" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1052" depart="0.00" departLane="0" departPos="1160" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="1053" depart="0.00" departLane="0" departPos="376" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1054" depart="0.00" departLane="1" departPos="88" departSpeed="0"><route edges="8to7 7to11 11to2"/></vehicle>
    <vehicle id="1055" depart="0.00" departLane="1" departPos="360" departSpeed="0"><route edges="6to7 7to11 11to3"/></vehicle>
    <vehicle id="1056" depart="0.00" departLane="0" departPos="16" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="1057" depart="0.00" departLane="0" departPos="800" departSpeed="0"><route edges="13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1058" depart="0.00" departLane="0" departPos="448" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1059" depart="0.00" departLane="2" departPos="224" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1060" depart="0.00" departLane="2" departPos="560" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1061" depart="0.00" departLane="2" departPos="456" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1062" depart="0.00" departLane="0" departPos="128" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="1063" depart="0.00" departLane="0" departPos="920" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="1064" depart="0.00" departLane="2" departPos="624" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="1065" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="1066" depart="0.00" departLane="0" departPos="1176" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1067" depart="0.00" departLane="1" departPos="952" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1068" depart="0.00" departLane="1" departPos="584" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1069" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="11to7 7to8 8to2"/></vehicle>
    <vehicle id="1070" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="1071" depart="0.00" departLane="1" departPos="1096" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="1072" depart="0.00" departLane="0" departPos="560" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1073" depart="0.00" departLane="0" departPos="248" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="1074" depart="0.00" departLane="1" departPos="1256" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1075" depart="0.00" departLane="1" departPos="480" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1076" depart="0.00" departLane="0" departPos="232" departSpeed="0"><route edges="9to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1077" depart="0.00" departLane="1" departPos="800" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1078" depart="0.00" departLane="2" departPos="1192" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1079" depart="0.00" departLane="1" departPos="192" departSpeed="0"><route edges="5to1 1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1080" depart="0.00" departLane="2" departPos="1536" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="1081" depart="0.00" departLane="1" departPos="24" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1082" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="11to10 10to9 9to4"/></vehicle>
    <vehicle id="1083" depart="0.00" departLane="1" departPos="616" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="1084" depart="0.00" departLane="0" departPos="360" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1085" depart="0.00" departLane="1" departPos="344" departSpeed="0"><route edges="5to1 1to12 12to8 8to2"/></vehicle>
    <vehicle id="1086" depart="0.00" departLane="1" departPos="72" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="1087" depart="0.00" departLane="0" departPos="352" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="1088" depart="0.00" departLane="0" departPos="864" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="1089" depart="0.00" departLane="0" departPos="48" departSpeed="0"><route edges="5to1 1to12 12to8 8to2"/></vehicle>
    <vehicle id="1090" depart="0.00" departLane="0" departPos="824" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="1091" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="1092" depart="0.00" departLane="0" departPos="88" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="1093" depart="0.00" departLane="1" departPos="32" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1094" depart="0.00" departLane="2" departPos="592" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="1095" depart="0.00" departLane="1" departPos="608" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1096" depart="0.00" departLane="1" departPos="216" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="1097" depart="0.00" departLane="2" departPos="976" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1098" depart="0.00" departLane="1" departPos="320" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1099" depart="0.00" departLane="1" departPos="336" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="1100" depart="0.00" departLane="1" departPos="48" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1101" depart="0.00" departLane="1" departPos="504" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="1102" depart="0.00" departLane="1" departPos="504" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1103" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="1104" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1105" depart="0.00" departLane="2" departPos="184" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="1106" depart="0.00" departLane="0" departPos="200" departSpeed="0"><route edges="13to9 9to5 5to1"/></vehicle>
    <vehicle id="1107" depart="0.00" departLane="2" departPos="632" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="1108" depart="0.00" departLane="1" departPos="8" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1109" depart="0.00" departLane="1" departPos="280" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="1110" depart="0.00" departLane="2" departPos="568" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1111" depart="0.00" departLane="2" departPos="280" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1112" depart="0.00" departLane="1" departPos="712" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1113" depart="0.00" departLane="0" departPos="696" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1114" depart="0.00" departLane="0" departPos="1232" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="1115" depart="0.00" departLane="0" departPos="552" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1116" depart="0.00" departLane="0" departPos="1000" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1117" depart="0.00" departLane="1" departPos="120" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1118" depart="0.00" departLane="0" departPos="1280" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="1119" depart="0.00" departLane="2" departPos="688" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1120" depart="0.00" departLane="1" departPos="512" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="1121" depart="0.00" departLane="1" departPos="440" departSpeed="0"><route edges="10to11 11to2"/></vehicle>
    <vehicle id="1122" depart="0.00" departLane="2" departPos="336" departSpeed="0"><route edges="8to2"/></vehicle>
    <vehicle id="1123" depart="0.00" departLane="1" departPos="96" departSpeed="0"><route edges="7to11 11to2"/></vehicle>
    <vehicle id="1124" depart="0.00" departLane="1" departPos="432" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1125" depart="0.00" departLane="2" departPos="920" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="1126" depart="0.00" departLane="0" departPos="832" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1127" depart="0.00" departLane="1" departPos="368" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1128" depart="0.00" departLane="1" departPos="1160" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="1129" depart="0.00" departLane="1" departPos="88" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1130" depart="0.00" departLane="0" departPos="848" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1131" depart="0.00" departLane="2" departPos="928" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="1132" depart="0.00" departLane="1" departPos="248" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1133" depart="0.00" departLane="2" departPos="928" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1134" depart="0.00" departLane="2" departPos="832" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1135" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1136" depart="0.00" departLane="0" departPos="80" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="1137" depart="0.00" departLane="1" departPos="456" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="1138" depart="0.00" departLane="1" departPos="80" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1139" depart="0.00" departLane="0" departPos="208" departSpeed="0"><route edges="6to12 12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1140" depart="0.00" departLane="0" departPos="48" departSpeed="0"><route edges="7to11 11to2"/></vehicle>
    <vehicle id="1141" depart="0.00" departLane="1" departPos="568" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1142" depart="0.00" departLane="1" departPos="920" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="1143" depart="0.00" departLane="2" departPos="992" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="1144" depart="0.00" departLane="1" departPos="1416" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="1145" depart="0.00" departLane="0" departPos="352" departSpeed="0"><route edges="7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="1146" depart="0.00" departLane="0" departPos="672" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1147" depart="0.00" departLane="1" departPos="8" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1148" depart="0.00" departLane="0" departPos="480" departSpeed="0"><route edges="11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1149" depart="0.00" departLane="1" departPos="728" departSpeed="0"><route edges="7to11 11to2"/></vehicle>
    <vehicle id="1150" depart="0.00" departLane="0" departPos="840" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1151" depart="0.00" departLane="0" departPos="416" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="1152" depart="0.00" departLane="0" departPos="64" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1153" depart="0.00" departLane="0" departPos="768" departSpeed="0"><route edges="5to1 1to12 12to8 8to2"/></vehicle>
    <vehicle id="1154" depart="0.00" departLane="0" departPos="1056" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1155" depart="0.00" departLane="1" departPos="624" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1156" depart="0.00" departLane="0" departPos="904" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="1157" depart="0.00" departLane="1" departPos="432" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1158" depart="0.00" departLane="0" departPos="680" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="1159" depart="0.00" departLane="1" departPos="544" departSpeed="0"><route edges="5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1160" depart="0.00" departLane="1" departPos="728" departSpeed="0"><route edges="5to1"/></vehicle>
    <vehicle id="1161" depart="0.00" departLane="2" departPos="712" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="1162" depart="0.00" departLane="0" departPos="200" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="1163" depart="0.00" departLane="1" departPos="1032" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="1164" depart="0.00" departLane="0" departPos="248" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="1165" depart="0.00" departLane="2" departPos="112" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="1166" depart="0.00" departLane="0" departPos="1056" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="1167" depart="0.00" departLane="2" departPos="360" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1168" depart="0.00" departLane="0" departPos="456" departSpeed="0"><route edges="11to7 7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="1169" depart="0.00" departLane="1" departPos="192" departSpeed="0"><route edges="7to11 11to2"/></vehicle>
    <vehicle id="1170" depart="0.00" departLane="0" departPos="448" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1171" depart="0.00" departLane="2" departPos="824" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1172" depart="0.00" departLane="0" departPos="656" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="1173" depart="0.00" departLane="1" departPos="680" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="1174" depart="0.00" departLane="2" departPos="688" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1175" depart="0.00" departLane="0" departPos="1072" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1176" depart="0.00" departLane="2" departPos="376" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="1177" depart="0.00" departLane="0" departPos="496" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1178" depart="0.00" departLane="1" departPos="816" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1179" depart="0.00" departLane="1" departPos="704" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="1180" depart="0.00" departLane="0" departPos="1128" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="1181" depart="0.00" departLane="0" departPos="1096" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1182" depart="0.00" departLane="1" departPos="840" departSpeed="0"><route edges="9to10 10to11 11to3"/></vehicle>
    <vehicle id="1183" depart="0.00" departLane="1" departPos="704" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="1184" depart="0.00" departLane="0" departPos="400" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="1185" depart="0.00" departLane="2" departPos="600" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1186" depart="0.00" departLane="1" departPos="128" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1187" depart="0.00" departLane="0" departPos="384" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1188" depart="0.00" departLane="1" departPos="96" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1189" depart="0.00" departLane="1" departPos="368" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1190" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1191" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="6to5 5to1"/></vehicle>
    <vehicle id="1192" depart="0.00" departLane="0" departPos="744" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1193" depart="0.00" departLane="0" departPos="1184" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="1194" depart="0.00" departLane="0" departPos="784" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="1195" depart="0.00" departLane="0" departPos="496" departSpeed="0"><route edges="11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1196" depart="0.00" departLane="1" departPos="200" departSpeed="0"><route edges="12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1197" depart="0.00" departLane="2" departPos="1056" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="1198" depart="0.00" departLane="1" departPos="816" departSpeed="0"><route edges="10to9 9to4"/></vehicle>
    <vehicle id="1199" depart="0.00" departLane="0" departPos="32" departSpeed="0"><route edges="12to6 6to5 5to4"/></vehicle>
    <vehicle id="1200" depart="0.00" departLane="0" departPos="728" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="1201" depart="0.00" departLane="0" departPos="800" departSpeed="0"><route edges="9to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1202" depart="0.00" departLane="1" departPos="352" departSpeed="0"><route edges="13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1203" depart="0.00" departLane="2" departPos="288" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1204" depart="0.00" departLane="1" departPos="176" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1205" depart="0.00" departLane="0" departPos="528" departSpeed="0"><route edges="9to5 5to1"/></vehicle>
    <vehicle id="1206" depart="0.00" departLane="1" departPos="176" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1207" depart="0.00" departLane="0" departPos="840" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1208" depart="0.00" departLane="0" departPos="656" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1209" depart="0.00" departLane="0" departPos="728" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="1210" depart="0.00" departLane="2" departPos="776" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1211" depart="0.00" departLane="0" departPos="1016" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1212" depart="0.00" departLane="1" departPos="1016" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1213" depart="0.00" departLane="1" departPos="128" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1214" depart="0.00" departLane="0" departPos="104" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1215" depart="0.00" departLane="2" departPos="480" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="1216" depart="0.00" departLane="0" departPos="328" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1217" depart="0.00" departLane="0" departPos="656" departSpeed="0"><route edges="5to1"/></vehicle>
    <vehicle id="1218" depart="0.00" departLane="1" departPos="232" departSpeed="0"><route edges="11to10 10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1219" depart="0.00" departLane="0" departPos="712" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1220" depart="0.00" departLane="0" departPos="176" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1221" depart="0.00" departLane="0" departPos="616" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="1222" depart="0.00" departLane="1" departPos="56" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1223" depart="0.00" departLane="2" departPos="232" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1224" depart="0.00" departLane="0" departPos="680" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="1225" depart="0.00" departLane="0" departPos="864" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1226" depart="0.00" departLane="2" departPos="1424" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="1227" depart="0.00" departLane="0" departPos="1248" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="1228" depart="0.00" departLane="1" departPos="336" departSpeed="0"><route edges="7to6 6to5 5to4"/></vehicle>
    <vehicle id="1229" depart="0.00" departLane="0" departPos="472" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1230" depart="0.00" departLane="1" departPos="720" departSpeed="0"><route edges="10to6 6to5 5to1"/></vehicle>
    <vehicle id="1231" depart="0.00" departLane="2" departPos="440" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1232" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="5to1 1to12 12to8 8to2"/></vehicle>
    <vehicle id="1233" depart="0.00" departLane="0" departPos="608" departSpeed="0"><route edges="13to9 9to5 5to1"/></vehicle>
    <vehicle id="1234" depart="0.00" departLane="0" departPos="424" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1235" depart="0.00" departLane="2" departPos="968" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1236" depart="0.00" departLane="0" departPos="40" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="1237" depart="0.00" departLane="1" departPos="736" departSpeed="0"><route edges="5to1 1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1238" depart="0.00" departLane="1" departPos="568" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1239" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="10to6 6to5 5to1"/></vehicle>
    <vehicle id="1240" depart="0.00" departLane="1" departPos="1048" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1241" depart="0.00" departLane="1" departPos="392" departSpeed="0"><route edges="5to1 1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1242" depart="0.00" departLane="1" departPos="472" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1243" depart="0.00" departLane="0" departPos="416" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1244" depart="0.00" departLane="2" departPos="528" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="1245" depart="0.00" departLane="1" departPos="408" departSpeed="0"><route edges="8to12 12to1"/></vehicle>
    <vehicle id="1246" depart="0.00" departLane="2" departPos="1328" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="1247" depart="0.00" departLane="2" departPos="320" departSpeed="0"><route edges="1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1248" depart="0.00" departLane="1" departPos="376" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1249" depart="0.00" departLane="1" departPos="808" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1250" depart="0.00" departLane="0" departPos="1104" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1251" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1252" depart="0.00" departLane="1" departPos="56" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1253" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="1254" depart="0.00" departLane="1" departPos="8" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="1255" depart="0.00" departLane="2" departPos="960" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1256" depart="0.00" departLane="1" departPos="640" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="1257" depart="0.00" departLane="1" departPos="368" departSpeed="0"><route edges="11to2"/></vehicle>
    <vehicle id="1258" depart="0.00" departLane="2" departPos="480" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1259" depart="0.00" departLane="1" departPos="1080" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="1260" depart="0.00" departLane="0" departPos="376" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1261" depart="0.00" departLane="1" departPos="96" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="1262" depart="0.00" departLane="0" departPos="344" departSpeed="0"><route edges="11to10 10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1263" depart="0.00" departLane="0" departPos="1152" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1264" depart="0.00" departLane="1" departPos="840" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="1265" depart="0.00" departLane="1" departPos="112" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="1266" depart="0.00" departLane="0" departPos="920" departSpeed="0"><route edges="5to4 4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1267" depart="0.00" departLane="2" departPos="416" departSpeed="0"><route edges="2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1268" depart="0.00" departLane="0" departPos="72" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="1269" depart="0.00" departLane="0" departPos="568" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="1270" depart="0.00" departLane="2" departPos="112" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="1271" depart="0.00" departLane="0" departPos="280" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="1272" depart="0.00" departLane="1" departPos="64" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1273" depart="0.00" departLane="0" departPos="240" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="1274" depart="0.00" departLane="0" departPos="824" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1275" depart="0.00" departLane="2" departPos="176" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="1276" depart="0.00" departLane="1" departPos="152" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="1277" depart="0.00" departLane="1" departPos="856" departSpeed="0"><route edges="4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1278" depart="0.00" departLane="0" departPos="296" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="1279" depart="0.00" departLane="1" departPos="408" departSpeed="0"><route edges="7to6 6to10 10to11 11to3"/></vehicle>
    <vehicle id="1280" depart="0.00" departLane="0" departPos="1216" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="1281" depart="0.00" departLane="0" departPos="312" departSpeed="0"><route edges="9to13 13to3 3to11 11to2"/></vehicle>
    <vehicle id="1282" depart="0.00" departLane="0" departPos="328" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="1283" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1284" depart="0.00" departLane="1" departPos="224" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1285" depart="0.00" departLane="2" departPos="840" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1286" depart="0.00" departLane="0" departPos="272" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="1287" depart="0.00" departLane="2" departPos="488" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="1288" depart="0.00" departLane="1" departPos="520" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="1289" depart="0.00" departLane="1" departPos="1032" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1290" depart="0.00" departLane="1" departPos="192" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1291" depart="0.00" departLane="1" departPos="696" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1292" depart="0.00" departLane="1" departPos="360" departSpeed="0"><route edges="1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1293" depart="0.00" departLane="1" departPos="136" departSpeed="0"><route edges="6to5 5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1294" depart="0.00" departLane="2" departPos="1104" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1295" depart="0.00" departLane="0" departPos="656" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="1296" depart="0.00" departLane="1" departPos="312" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1297" depart="0.00" departLane="2" departPos="712" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1298" depart="0.00" departLane="1" departPos="48" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="1299" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="1300" depart="0.00" departLane="1" departPos="424" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="1301" depart="0.00" departLane="0" departPos="728" departSpeed="0"><route edges="9to13 13to3 3to11 11to2"/></vehicle>
    <vehicle id="1302" depart="0.00" departLane="0" departPos="40" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="1303" depart="0.00" departLane="1" departPos="656" departSpeed="0"><route edges="10to6 6to5 5to4"/></vehicle>
    <vehicle id="1304" depart="0.00" departLane="0" departPos="608" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="1305" depart="0.00" departLane="0" departPos="168" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1306" depart="0.00" departLane="1" departPos="1128" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1307" depart="0.00" departLane="1" departPos="264" departSpeed="0"><route edges="7to11 11to2"/></vehicle>
    <vehicle id="1308" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1309" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="1310" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1311" depart="0.00" departLane="2" departPos="880" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1312" depart="0.00" departLane="1" departPos="464" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="1313" depart="0.00" departLane="0" departPos="88" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="1314" depart="0.00" departLane="1" departPos="336" departSpeed="0"><route edges="11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="1315" depart="0.00" departLane="1" departPos="408" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1316" depart="0.00" departLane="1" departPos="472" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="1317" depart="0.00" departLane="1" departPos="536" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="1318" depart="0.00" departLane="2" departPos="408" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="1319" depart="0.00" departLane="0" departPos="656" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="1320" depart="0.00" departLane="1" departPos="816" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1321" depart="0.00" departLane="2" departPos="448" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1322" depart="0.00" departLane="2" departPos="624" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1323" depart="0.00" departLane="0" departPos="1304" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1324" depart="0.00" departLane="0" departPos="536" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1325" depart="0.00" departLane="1" departPos="624" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1326" depart="0.00" departLane="0" departPos="1160" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="1327" depart="0.00" departLane="0" departPos="152" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="1328" depart="0.00" departLane="0" departPos="912" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1329" depart="0.00" departLane="1" departPos="264" departSpeed="0"><route edges="6to7 7to8 8to12 12to1"/></vehicle>
    <vehicle id="1330" depart="0.00" departLane="0" departPos="464" departSpeed="0"><route edges="9to10 10to6 6to5 5to4"/></vehicle>
    <vehicle id="1331" depart="0.00" departLane="0" departPos="544" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1332" depart="0.00" departLane="2" departPos="88" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1333" depart="0.00" departLane="1" departPos="24" departSpeed="0"><route edges="12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1334" depart="0.00" departLane="1" departPos="216" departSpeed="0"><route edges="5to4"/></vehicle>
    <vehicle id="1335" depart="0.00" departLane="0" departPos="464" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1336" depart="0.00" departLane="0" departPos="504" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1337" depart="0.00" departLane="1" departPos="616" departSpeed="0"><route edges="10to9 9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1338" depart="0.00" departLane="0" departPos="40" departSpeed="0"><route edges="10to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1339" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="1340" depart="0.00" departLane="1" departPos="512" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="1341" depart="0.00" departLane="1" departPos="688" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1342" depart="0.00" departLane="0" departPos="648" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1343" depart="0.00" departLane="2" departPos="552" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="1344" depart="0.00" departLane="0" departPos="784" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="1345" depart="0.00" departLane="0" departPos="360" departSpeed="0"><route edges="8to7 7to11 11to2"/></vehicle>
    <vehicle id="1346" depart="0.00" departLane="0" departPos="864" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1347" depart="0.00" departLane="1" departPos="320" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="1348" depart="0.00" departLane="2" departPos="640" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="1349" depart="0.00" departLane="1" departPos="600" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="1350" depart="0.00" departLane="1" departPos="128" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="1351" depart="0.00" departLane="1" departPos="280" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1352" depart="0.00" departLane="1" departPos="656" departSpeed="0"><route edges="13to9 9to5 5to1"/></vehicle>
    <vehicle id="1353" depart="0.00" departLane="1" departPos="416" departSpeed="0"><route edges="13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1354" depart="0.00" departLane="1" departPos="832" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1355" depart="0.00" departLane="1" departPos="328" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1356" depart="0.00" departLane="2" departPos="80" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1357" depart="0.00" departLane="1" departPos="192" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1358" depart="0.00" departLane="2" departPos="1032" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1359" depart="0.00" departLane="1" departPos="552" departSpeed="0"><route edges="5to1"/></vehicle>
    <vehicle id="1360" depart="0.00" departLane="0" departPos="376" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="1361" depart="0.00" departLane="0" departPos="1104" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1362" depart="0.00" departLane="1" departPos="912" departSpeed="0"><route edges="6to10 10to9 9to5 5to1"/></vehicle>
    <vehicle id="1363" depart="0.00" departLane="0" departPos="576" departSpeed="0"><route edges="5to1 1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1364" depart="0.00" departLane="1" departPos="1392" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1365" depart="0.00" departLane="1" departPos="944" departSpeed="0"><route edges="1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1366" depart="0.00" departLane="0" departPos="40" departSpeed="0"><route edges="11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="1367" depart="0.00" departLane="1" departPos="560" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1368" depart="0.00" departLane="1" departPos="800" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1369" depart="0.00" departLane="2" departPos="336" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1370" depart="0.00" departLane="0" departPos="872" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="1371" depart="0.00" departLane="1" departPos="272" departSpeed="0"><route edges="11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1372" depart="0.00" departLane="1" departPos="328" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1373" depart="0.00" departLane="2" departPos="856" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="1374" depart="0.00" departLane="2" departPos="944" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1375" depart="0.00" departLane="0" departPos="816" departSpeed="0"><route edges="12to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1376" depart="0.00" departLane="2" departPos="416" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="1377" depart="0.00" departLane="0" departPos="984" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1378" depart="0.00" departLane="1" departPos="128" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="1379" depart="0.00" departLane="1" departPos="176" departSpeed="0"><route edges="7to8 8to2"/></vehicle>
    <vehicle id="1380" depart="0.00" departLane="2" departPos="736" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="1381" depart="0.00" departLane="0" departPos="856" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="1382" depart="0.00" departLane="0" departPos="144" departSpeed="0"><route edges="6to7 7to8 8to2"/></vehicle>
    <vehicle id="1383" depart="0.00" departLane="0" departPos="752" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="1384" depart="0.00" departLane="1" departPos="288" departSpeed="0"><route edges="1to5 5to6 6to12 12to1"/></vehicle>
    <vehicle id="1385" depart="0.00" departLane="1" departPos="104" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1386" depart="0.00" departLane="0" departPos="936" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1387" depart="0.00" departLane="2" departPos="440" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="1388" depart="0.00" departLane="2" departPos="496" departSpeed="0"><route edges="3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1389" depart="0.00" departLane="2" departPos="1272" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1390" depart="0.00" departLane="1" departPos="24" departSpeed="0"><route edges="2to8 8to7 7to11 11to2"/></vehicle>
    <vehicle id="1391" depart="0.00" departLane="0" departPos="1160" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1392" depart="0.00" departLane="1" departPos="376" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1393" depart="0.00" departLane="0" departPos="1240" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="1394" depart="0.00" departLane="1" departPos="648" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="1395" depart="0.00" departLane="1" departPos="712" departSpeed="0"><route edges="12to1 1to5 5to4"/></vehicle>
    <vehicle id="1396" depart="0.00" departLane="1" departPos="72" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1397" depart="0.00" departLane="2" departPos="112" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="1398" depart="0.00" departLane="2" departPos="1216" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="1399" depart="0.00" departLane="0" departPos="392" departSpeed="0"><route edges="6to12 12to8 8to2"/></vehicle>
    <vehicle id="1400" depart="0.00" departLane="0" departPos="808" departSpeed="0"><route edges="11to3 3to13 13to9 9to5 5to1"/></vehicle>
    <vehicle id="1401" depart="0.00" departLane="0" departPos="568" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1402" depart="0.00" departLane="1" departPos="440" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1403" depart="0.00" departLane="1" departPos="952" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="1404" depart="0.00" departLane="0" departPos="56" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1405" depart="0.00" departLane="0" departPos="16" departSpeed="0"><route edges="11to7 7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="1406" depart="0.00" departLane="1" departPos="1040" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="1407" depart="0.00" departLane="2" departPos="904" departSpeed="0"><route edges="2to11 11to7 7to8 8to2"/></vehicle>
    <vehicle id="1408" depart="0.00" departLane="0" departPos="1472" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1409" depart="0.00" departLane="2" departPos="120" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="1410" depart="0.00" departLane="2" departPos="208" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1411" depart="0.00" departLane="1" departPos="80" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="1412" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1413" depart="0.00" departLane="0" departPos="88" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1414" depart="0.00" departLane="0" departPos="1096" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1415" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1416" depart="0.00" departLane="1" departPos="344" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="1417" depart="0.00" departLane="1" departPos="1384" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1418" depart="0.00" departLane="2" departPos="224" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="1419" depart="0.00" departLane="1" departPos="568" departSpeed="0"><route edges="9to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1420" depart="0.00" departLane="0" departPos="616" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="1421" depart="0.00" departLane="1" departPos="96" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1422" depart="0.00" departLane="0" departPos="280" departSpeed="0"><route edges="10to6 6to5 5to1"/></vehicle>
    <vehicle id="1423" depart="0.00" departLane="0" departPos="688" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1424" depart="0.00" departLane="0" departPos="824" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="1425" depart="0.00" departLane="0" departPos="592" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1426" depart="0.00" departLane="2" departPos="1376" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="1427" depart="0.00" departLane="0" departPos="248" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1428" depart="0.00" departLane="2" departPos="680" departSpeed="0"><route edges="11to3 3to13 13to9 9to4"/></vehicle>
    <vehicle id="1429" depart="0.00" departLane="0" departPos="968" departSpeed="0"><route edges="2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1430" depart="0.00" departLane="2" departPos="800" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1431" depart="0.00" departLane="2" departPos="1128" departSpeed="0"><route edges="8to2"/></vehicle>
    <vehicle id="1432" depart="0.00" departLane="0" departPos="160" departSpeed="0"><route edges="10to9 9to13 13to3"/></vehicle>
    <vehicle id="1433" depart="0.00" departLane="2" departPos="936" departSpeed="0"><route edges="3to11 11to2"/></vehicle>
    <vehicle id="1434" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="1435" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="1436" depart="0.00" departLane="0" departPos="96" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="1437" depart="0.00" departLane="0" departPos="608" departSpeed="0"><route edges="4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1438" depart="0.00" departLane="0" departPos="1240" departSpeed="0"><route edges="13to3 3to11 11to2"/></vehicle>
    <vehicle id="1439" depart="0.00" departLane="0" departPos="200" departSpeed="0"><route edges="6to10 10to11 11to3"/></vehicle>
    <vehicle id="1440" depart="0.00" departLane="1" departPos="776" departSpeed="0"><route edges="7to11 11to3"/></vehicle>
    <vehicle id="1441" depart="0.00" departLane="0" departPos="232" departSpeed="0"><route edges="5to9 9to4 4to5 5to1"/></vehicle>
    <vehicle id="1442" depart="0.00" departLane="1" departPos="640" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1443" depart="0.00" departLane="1" departPos="424" departSpeed="0"><route edges="5to1"/></vehicle>
    <vehicle id="1444" depart="0.00" departLane="0" departPos="1016" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1445" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="1446" depart="0.00" departLane="1" departPos="144" departSpeed="0"><route edges="9to13 13to3"/></vehicle>
    <vehicle id="1447" depart="0.00" departLane="0" departPos="616" departSpeed="0"><route edges="13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1448" depart="0.00" departLane="1" departPos="656" departSpeed="0"><route edges="9to5 5to4"/></vehicle>
    <vehicle id="1449" depart="0.00" departLane="0" departPos="640" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1450" depart="0.00" departLane="1" departPos="8" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1451" depart="0.00" departLane="1" departPos="456" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1452" depart="0.00" departLane="0" departPos="960" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1453" depart="0.00" departLane="2" departPos="912" departSpeed="0"><route edges="4to9 9to5 5to1"/></vehicle>
    <vehicle id="1454" depart="0.00" departLane="0" departPos="536" departSpeed="0"><route edges="7to11 11to10 10to9 9to4"/></vehicle>
    <vehicle id="1455" depart="0.00" departLane="1" departPos="1208" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="1456" depart="0.00" departLane="1" departPos="152" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="1457" depart="0.00" departLane="0" departPos="1032" departSpeed="0"><route edges="1to12 12to6 6to5 5to1"/></vehicle>
    <vehicle id="1458" depart="0.00" departLane="1" departPos="584" departSpeed="0"><route edges="10to9 9to5 5to1"/></vehicle>
    <vehicle id="1459" depart="0.00" departLane="0" departPos="968" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1460" depart="0.00" departLane="2" departPos="376" departSpeed="0"><route edges="12to1"/></vehicle>
    <vehicle id="1461" depart="0.00" departLane="1" departPos="384" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1462" depart="0.00" departLane="1" departPos="744" departSpeed="0"><route edges="10to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1463" depart="0.00" departLane="1" departPos="168" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1464" depart="0.00" departLane="1" departPos="776" departSpeed="0"><route edges="13to9 9to5 5to1"/></vehicle>
    <vehicle id="1465" depart="0.00" departLane="0" departPos="344" departSpeed="0"><route edges="6to12 12to1 1to5 5to4"/></vehicle>
    <vehicle id="1466" depart="0.00" departLane="0" departPos="864" departSpeed="0"><route edges="12to8 8to2"/></vehicle>
    <vehicle id="1467" depart="0.00" departLane="1" departPos="200" departSpeed="0"><route edges="10to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1468" depart="0.00" departLane="1" departPos="632" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1469" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="9to10 10to11 11to3"/></vehicle>
    <vehicle id="1470" depart="0.00" departLane="2" departPos="792" departSpeed="0"><route edges="12to1"/></vehicle>
    <vehicle id="1471" depart="0.00" departLane="1" departPos="1504" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1472" depart="0.00" departLane="0" departPos="112" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1473" depart="0.00" departLane="0" departPos="408" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1474" depart="0.00" departLane="0" departPos="1144" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1475" depart="0.00" departLane="2" departPos="1160" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="1476" depart="0.00" departLane="0" departPos="416" departSpeed="0"><route edges="6to10 10to11 11to2"/></vehicle>
    <vehicle id="1477" depart="0.00" departLane="2" departPos="224" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="1478" depart="0.00" departLane="2" departPos="1440" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="1479" depart="0.00" departLane="1" departPos="544" departSpeed="0"><route edges="11to3"/></vehicle>
    <vehicle id="1480" depart="0.00" departLane="1" departPos="760" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="1481" depart="0.00" departLane="1" departPos="536" departSpeed="0"><route edges="12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1482" depart="0.00" departLane="0" departPos="120" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1483" depart="0.00" departLane="0" departPos="376" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1484" depart="0.00" departLane="2" departPos="760" departSpeed="0"><route edges="3to13 13to9 9to4"/></vehicle>
    <vehicle id="1485" depart="0.00" departLane="0" departPos="144" departSpeed="0"><route edges="8to12 12to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1486" depart="0.00" departLane="0" departPos="1120" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1487" depart="0.00" departLane="0" departPos="656" departSpeed="0"><route edges="4to5 5to1"/></vehicle>
    <vehicle id="1488" depart="0.00" departLane="2" departPos="496" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1489" depart="0.00" departLane="0" departPos="560" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1490" depart="0.00" departLane="1" departPos="440" departSpeed="0"><route edges="5to4 4to9 9to5 5to1"/></vehicle>
    <vehicle id="1491" depart="0.00" departLane="1" departPos="416" departSpeed="0"><route edges="13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1492" depart="0.00" departLane="0" departPos="640" departSpeed="0"><route edges="9to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1493" depart="0.00" departLane="1" departPos="736" departSpeed="0"><route edges="8to2 2to11 11to3"/></vehicle>
    <vehicle id="1494" depart="0.00" departLane="2" departPos="1056" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="1495" depart="0.00" departLane="1" departPos="1392" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1496" depart="0.00" departLane="1" departPos="64" departSpeed="0"><route edges="2to11 11to3"/></vehicle>
    <vehicle id="1497" depart="0.00" departLane="0" departPos="496" departSpeed="0"><route edges="6to10 10to9 9to4"/></vehicle>
    <vehicle id="1498" depart="0.00" departLane="1" departPos="72" departSpeed="0"><route edges="8to7 7to11 11to2"/></vehicle>
    <vehicle id="1499" depart="0.00" departLane="0" departPos="264" departSpeed="0"><route edges="7to11 11to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1500" depart="0.00" departLane="0" departPos="792" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1501" depart="0.00" departLane="0" departPos="512" departSpeed="0"><route edges="7to11 11to3"/></vehicle>
    <vehicle id="1502" depart="0.00" departLane="1" departPos="264" departSpeed="0"><route edges="5to1 1to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1503" depart="0.00" departLane="1" departPos="568" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1504" depart="0.00" departLane="1" departPos="88" departSpeed="0"><route edges="10to11 11to2"/></vehicle>
    <vehicle id="1505" depart="0.00" departLane="0" departPos="1192" departSpeed="0"><route edges="8to12 12to6 6to5 5to4"/></vehicle>
    <vehicle id="1506" depart="0.00" departLane="1" departPos="160" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1507" depart="0.00" departLane="0" departPos="48" departSpeed="0"><route edges="5to9 9to4"/></vehicle>
    <vehicle id="1508" depart="0.00" departLane="1" departPos="40" departSpeed="0"><route edges="2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1509" depart="0.00" departLane="0" departPos="664" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1510" depart="0.00" departLane="0" departPos="736" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="1511" depart="0.00" departLane="0" departPos="256" departSpeed="0"><route edges="7to6 6to5 5to4"/></vehicle>
    <vehicle id="1512" depart="0.00" departLane="2" departPos="1424" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="1513" depart="0.00" departLane="1" departPos="64" departSpeed="0"><route edges="9to4 4to5 5to1"/></vehicle>
    <vehicle id="1514" depart="0.00" departLane="0" departPos="56" departSpeed="0"><route edges="6to5 5to4"/></vehicle>
    <vehicle id="1515" depart="0.00" departLane="0" departPos="1440" departSpeed="0"><route edges="4to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1516" depart="0.00" departLane="2" departPos="688" departSpeed="0"><route edges="8to2"/></vehicle>
    <vehicle id="1517" depart="0.00" departLane="1" departPos="824" departSpeed="0"><route edges="3to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1518" depart="0.00" departLane="0" departPos="184" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1519" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="7to8 8to2 2to11 11to3"/></vehicle>
    <vehicle id="1520" depart="0.00" departLane="1" departPos="1000" departSpeed="0"><route edges="1to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1521" depart="0.00" departLane="1" departPos="240" departSpeed="0"><route edges="8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1522" depart="0.00" departLane="2" departPos="632" departSpeed="0"><route edges="11to2 2to8 8to7 7to11 11to3"/></vehicle>
    <vehicle id="1523" depart="0.00" departLane="1" departPos="1184" departSpeed="0"><route edges="11to2 2to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1524" depart="0.00" departLane="0" departPos="64" departSpeed="0"><route edges="11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1525" depart="0.00" departLane="1" departPos="536" departSpeed="0"><route edges="13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1526" depart="0.00" departLane="1" departPos="312" departSpeed="0"><route edges="8to2 2to11 11to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1527" depart="0.00" departLane="0" departPos="8" departSpeed="0"><route edges="7to6 6to10 10to11 11to2"/></vehicle>
    <vehicle id="1528" depart="0.00" departLane="0" departPos="816" departSpeed="0"><route edges="10to9 9to4"/></vehicle>
    <vehicle id="1529" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="9to10 10to11 11to2"/></vehicle>
    <vehicle id="1530" depart="0.00" departLane="1" departPos="208" departSpeed="0"><route edges="9to4 4to5 5to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1531" depart="0.00" departLane="0" departPos="880" departSpeed="0"><route edges="4to9 9to13 13to3"/></vehicle>
    <vehicle id="1532" depart="0.00" departLane="1" departPos="224" departSpeed="0"><route edges="5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1533" depart="0.00" departLane="1" departPos="1272" departSpeed="0"><route edges="8to12 12to6 6to7 7to11 11to3"/></vehicle>
    <vehicle id="1534" depart="0.00" departLane="0" departPos="440" departSpeed="0"><route edges="5to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1535" depart="0.00" departLane="0" departPos="832" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="1536" depart="0.00" departLane="0" departPos="288" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="1537" depart="0.00" departLane="0" departPos="792" departSpeed="0"><route edges="12to8 8to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1538" depart="0.00" departLane="0" departPos="744" departSpeed="0"><route edges="5to9 9to13 13to3"/></vehicle>
    <vehicle id="1539" depart="0.00" departLane="0" departPos="800" departSpeed="0"><route edges="4to9 9to5 5to4"/></vehicle>
    <vehicle id="1540" depart="0.00" departLane="1" departPos="1464" departSpeed="0"><route edges="9to4"/></vehicle>
    <vehicle id="1541" depart="0.00" departLane="0" departPos="328" departSpeed="0"><route edges="7to11 11to3"/></vehicle>
    <vehicle id="1542" depart="0.00" departLane="2" departPos="48" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to2"/></vehicle>
    <vehicle id="1543" depart="0.00" departLane="2" departPos="16" departSpeed="0"><route edges="3to13 13to9 9to10 10to11 11to3"/></vehicle>
    <vehicle id="1544" depart="0.00" departLane="0" departPos="928" departSpeed="0"><route edges="3to11 11to10 10to9 9to13 13to3"/></vehicle>
    <vehicle id="1545" depart="0.00" departLane="0" departPos="232" departSpeed="0"><route edges="10to11 11to3"/></vehicle>
    <vehicle id="1546" depart="0.00" departLane="0" departPos="232" departSpeed="0"><route edges="1to12 12to8 8to2"/></vehicle>
    <vehicle id="1547" depart="0.00" departLane="0" departPos="352" departSpeed="0"><route edges="8to7 7to6 6to5 5to4"/></vehicle>
    <vehicle id="1548" depart="0.00" departLane="0" departPos="312" departSpeed="0"><route edges="5to4 4to9 9to13 13to3"/></vehicle>
    <vehicle id="1549" depart="0.00" departLane="1" departPos="8" departSpeed="0"><route edges="6to12 12to1"/></vehicle>
    <vehicle id="1550" depart="0.00" departLane="0" departPos="544" departSpeed="0"><route edges="12to1 1to5 5to6 6to7 7to8 8to2"/></vehicle>
    <vehicle id="1551" depart="0.00" departLane="1" departPos="24" departSpeed="0"><route edges="9to13 13to3 3to11 11to7 7to6 6to5 5to1"/></vehicle>
    <vehicle id="1552" depart="0.00" departLane="1" departPos="1448" departSpeed="0"><route edges="13to3"/></vehicle>
    <vehicle id="1553" depart="0.00" departLane="1" departPos="664" departSpeed="0"><route edges="5to1"/></vehicle>
    <vehicle id="1554" depart="0.00" departLane="2" departPos="536" departSpeed="0"><route edges="4to5 5to9 9to4"/></vehicle>
    <vehicle id="1555" depart="0.00" departLane="1" departPos="168" departSpeed="0"><route edges="6to5 5to1"/></vehicle>
    <vehicle id="1556" depart="0.00" departLane="2" departPos="208" departSpeed="0"><route edges="1to5 5to4"/></vehicle>
    <vehicle id="1557" depart="0.00" departLane="1" departPos="144" departSpeed="0"><route edges="13to9 9to4"/></vehicle>
    <vehicle id="1558" depart="0.00" departLane="1" departPos="688" departSpeed="0"><route edges="9to10 10to6 6to5 5to1"/></vehicle>
    <vehicle id="1559" depart="0.00" departLane="0" departPos="232" departSpeed="0"><route edges="11to3 3to13 13to9 9to10 10to11 11to2"/></vehicle>
</routes>
