# What `minuend run MACHINE` boots. A program that is listed twice runs by default on the first of them.
esi: esi/demo.s
esi-napkin: esi/demo.s
evochora: evochora/spiral.evo
evochora-life: evochora/ancestor.evo
