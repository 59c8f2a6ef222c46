// Times the game's library: node sic1_peer.js LIBRARY SOURCE INPUT INSTRUCTIONS
// Prints the run's CPU seconds and bytes accessed on one line, and then the program's output.
const fs = require("fs");
const path = require("path");

const [library, source, input, instructions] = process.argv.slice(2);
const { Assembler, Emulator } = require(path.resolve(library));
const values = (fs.readFileSync(input, "utf8").match(/-?\d+/g) ?? []).map(Number);
const output = [];
let next = 0;

const emulator = new Emulator(Assembler.assemble(fs.readFileSync(source, "utf8").split(/\r?\n/)), {
    readInput: () => (next < values.length ? values[next++] : 0),
    writeOutput: (value) => output.push(value),
});

function run(count) {
    for (let done = 0; done < count; ++done) {
        emulator.step();
    }
}

const start = process.cpuUsage();
run(Number(instructions));
const used = process.cpuUsage(start);
console.log((used.user + used.system) / 1e6, emulator.getMemoryBytesAccessed());
process.stdout.write(output.map((value) => `${value}\n`).join(""));
