import { readNotes } from '../../../app/formats/read';

// Prints what ReadNotes.java prints: notes, milliseconds, and milliseconds of processor time.

const [start, usage] = [performance.now(), process.cpuUsage()];
let count = 0;
for await (const batch of readNotes(process.argv[2] ?? '')) count += batch.length;
const { user, system } = process.cpuUsage(usage);
console.log(count, performance.now() - start, (user + system) / 1000);
