"""Take a stored run or batch elsewhere: to plain SUMO, to GIS programs and to sumo-gui."""
