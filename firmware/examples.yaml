# What `minuend run MACHINE` boots. A program that is listed for two machines runs by default on the first.
esi: esi/demo.s
esi-napkin: esi/demo.s
esi-sound: esi/demo.s
evochora: evochora/spiral.evo
evochora-life: evochora/ancestor.evo
sic1: sic1/primes.sic
sic1-game: sic1/primes.sic
xusto: xusto/sieve.xs2
subleq: subleq/replicator.s
subleq-cubff: subleq-cubff/replicator.s
rsubleq4: rsubleq4/replicator.s
subleq16: subleq16/primes.s
