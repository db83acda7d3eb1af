<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2027-01-02T15:16:13.134405+00:00 by Eclipse SUMO sumo 1.28.0
<sumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/sumoConfiguration.xsd">

    <input>
        <net-file value="/someone/client/town/tiny.net.xml"/>
        <route-files value="/someone/client/town/tiny.rou.xml"/>
        <additional-files value="/someone/client/run/.bdrp-scratch/incidents.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="/someone/client/run/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <vehroute-output value="/someone/client/run/.bdrp-scratch/.routes.xml"/>
        <vehroute-output.last-route value="true"/>
        <vehroute-output.write-unfinished value="true"/>
        <vehroute-output.speedfactor value="true"/>
    </output>

    <routing>
        <weights.priority-factor value="1"/>
        <device.rerouting.mode value="8"/>
    </routing>

    <report>
        <language value="C"/>
        <no-step-log value="true"/>
    </report>

    <traci_server>
        <remote-port value="41719"/>
        <num-clients value="1"/>
    </traci_server>

    <random_number>
        <random value="false"/>
        <seed value="1"/>
    </random_number>

</sumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="car.0" depart="0.00" departLane="pre_0" departPos="5.10" departSpeed="13.89" departDelay="0.00" arrival="108.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="13.82" duration="108.00" routeLength="1358.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="10.43" rerouteNo="1" devices="tripinfo_car.0 routing_car.0" vType="DEFAULT_VEHTYPE" speedFactor="1.02" vaporized=""/>
    <tripinfo id="car.1" depart="5.00" departLane="pre_0" departPos="5.10" departSpeed="13.10" departDelay="0.00" arrival="120.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="12.72" duration="115.00" routeLength="1358.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="10.01" rerouteNo="1" devices="tripinfo_car.1" vType="DEFAULT_VEHTYPE" speedFactor="0.94" vaporized=""/>
    <tripinfo id="car.4" depart="20.00" departLane="pre_0" departPos="5.10" departSpeed="12.09" departDelay="0.00" arrival="144.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="11.65" duration="124.00" routeLength="1358.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="11.32" rerouteNo="1" devices="tripinfo_car.4" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized=""/>
    <tripinfo id="car.5" depart="25.00" departLane="pre_0" departPos="5.10" departSpeed="11.73" departDelay="0.00" arrival="146.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="12.62" duration="121.00" routeLength="1358.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="20.57" rerouteNo="1" devices="tripinfo_car.5" vType="DEFAULT_VEHTYPE" speedFactor="0.98" vaporized=""/>
    <tripinfo id="car.7" depart="35.00" departLane="pre_0" departPos="5.10" departSpeed="12.84" departDelay="0.00" arrival="152.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="11.89" duration="117.00" routeLength="1358.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="10.10" rerouteNo="1" devices="tripinfo_car.7 routing_car.7" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized=""/>
    <tripinfo id="car.8" depart="40.00" departLane="pre_0" departPos="5.10" departSpeed="12.74" departDelay="0.00" arrival="154.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="15.67" duration="114.00" routeLength="1358.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="30.80" rerouteNo="1" devices="tripinfo_car.8" vType="DEFAULT_VEHTYPE" speedFactor="1.20" vaporized=""/>
    <tripinfo id="car.9" depart="45.00" departLane="pre_0" departPos="5.10" departSpeed="11.95" departDelay="0.00" arrival="170.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="11.75" duration="125.00" routeLength="1358.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="10.61" rerouteNo="1" devices="tripinfo_car.9 routing_car.9" vType="DEFAULT_VEHTYPE" speedFactor="0.86" vaporized=""/>
    <tripinfo id="car.10" depart="50.00" departLane="pre_0" departPos="5.10" departSpeed="12.52" departDelay="0.00" arrival="172.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="14.38" duration="122.00" routeLength="1358.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="26.88" rerouteNo="1" devices="tripinfo_car.10" vType="DEFAULT_VEHTYPE" speedFactor="1.04" vaporized=""/>
    <tripinfo id="car.2" depart="10.00" departLane="pre_0" departPos="5.10" departSpeed="12.77" departDelay="0.00" arrival="276.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="11.59" duration="266.00" routeLength="1195.10" waitingTime="160.00" waitingCount="1" stopTime="1.00" timeLoss="169.37" rerouteNo="0" devices="tripinfo_car.2" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized=""/>
    <tripinfo id="car.3" depart="15.00" departLane="pre_0" departPos="5.10" departSpeed="12.14" departDelay="0.00" arrival="279.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="11.61" duration="264.00" routeLength="1195.10" waitingTime="155.00" waitingCount="1" stopTime="1.00" timeLoss="164.65" rerouteNo="0" devices="tripinfo_car.3" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized=""/>
    <tripinfo id="car.6" depart="30.00" departLane="pre_0" departPos="5.10" departSpeed="12.35" departDelay="0.00" arrival="281.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="12.82" duration="251.00" routeLength="1195.10" waitingTime="147.00" waitingCount="1" stopTime="1.00" timeLoss="164.41" rerouteNo="0" devices="tripinfo_car.6" vType="DEFAULT_VEHTYPE" speedFactor="1.01" vaporized=""/>
    <tripinfo id="car.11" depart="55.00" departLane="pre_0" departPos="5.10" departSpeed="12.47" departDelay="0.00" arrival="283.00" arrivalLane="out_0" arrivalPos="198.34" arrivalSpeed="12.38" duration="228.00" routeLength="1195.10" waitingTime="123.00" waitingCount="1" stopTime="1.00" timeLoss="136.12" rerouteNo="0" devices="tripinfo_car.11" vType="DEFAULT_VEHTYPE" speedFactor="0.95" vaporized=""/>
</tripinfos>
