import { buildTargets } from './bundle/build-targets';
import { runScript } from './script';

runScript(() => buildTargets(process.argv.slice(2)));
