"""Eclipse SUMO as an engine. Every quirk of SUMO is dealt with here."""
