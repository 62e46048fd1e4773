import { readNotes } from '../../../app/formats/read';
import { writeNotes } from '../../../app/formats/write';

// Prints notes, milliseconds, milliseconds of processor time, and the peak of resident bytes.

const [input = '', output = ''] = process.argv.slice(2);
const count = await writeNotes(output, 'geojson', readNotes(input));
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log(count, performance.now(), (userCPUTime + systemCPUTime) / 1000, maxRSS * 1024);
