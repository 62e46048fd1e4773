import { buildTargets } from './bundle/build-targets';

/** Tests start the built `cairn` command, which is far quicker than starting its source. */
export default async function setup(): Promise<void> {
  await buildTargets(['cli']);
}
