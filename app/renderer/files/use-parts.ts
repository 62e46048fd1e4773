import { useEffect, useRef, useState } from 'react';
import { readPart } from '../../shared/changes/parts';
import type { ImportJob } from '../../shared/desktop/bridge';
import { messageOf } from '../../shared/notes/text';
import { ask } from '../bridge';
import type { ImportedPart } from './import-plan';

/**
 * The file's edits once main has read it, or the reason why they could not be fetched. Parts are
 * fetched as main comes to have them, so that reading and parsing go on side by side.
 */
export function useParts(job: ImportJob): ImportedPart[] | string | undefined {
  const { job: id, reading, phase } = job;
  const count = job.phase === 'failed' ? 0 : job.parts;
  const [outcome, setOutcome] = useState<{ reading: number; parts: ImportedPart[] | string }>();
  const fetching = useRef({ reading, file: Promise.resolve<ImportedPart[]>([]) });
  useEffect(() => {
    const sofar =
      fetching.current.reading === reading ? fetching.current.file : Promise.resolve([]);
    const file = sofar.then(async (parts: ImportedPart[]) => {
      while (parts.length < count) {
        const json = await ask('import.part', { job: id, index: parts.length });
        parts.push({ json, edits: readPart(json) });
      }
      return parts;
    });
    fetching.current = { reading, file };
    const settle = (parts: ImportedPart[] | string): void => {
      if (phase === 'ready' && fetching.current.reading === reading) setOutcome({ reading, parts });
    };
    file.then(settle, (error: unknown) => {
      settle(messageOf(error));
    });
  }, [id, reading, phase, count]);
  return outcome?.reading === reading ? outcome.parts : undefined;
}
