import { useEffect, useMemo, useState } from 'react';
import { readPart } from '../../shared/changes/parts';
import type { ImportJob } from '../../shared/exchange/bridge';
import { messageOf } from '../../shared/notes/text';
import { ask } from '../bridge';
import { useApp } from '../shell/context';
import type { Advance } from '../store/advance';
import type { Store } from '../store/store';
import { areAllNew, type FindNote, type ImportedPart } from './import-plan';

/** One reading of a file. Its parts are fetched, parsed and stored while main goes on reading. */
class Fetcher {
  readonly advance: Advance;
  private file = Promise.resolve<ImportedPart[]>([]);

  constructor(
    store: Store,
    private readonly find: FindNote,
    private readonly job: number,
    readonly reading: number,
  ) {
    this.advance = store.beginAdvance();
  }

  upTo(count: number): Promise<ImportedPart[]> {
    return (this.file = this.file.then(async (parts) => {
      while (parts.length < count) {
        const json = await ask('import.part', { job: this.job, index: parts.length });
        const edits = readPart(json);
        parts.push({ json, edits });
        if (areAllNew(edits, this.find)) this.advance.add(json, edits);
        else this.advance.abandon();
      }
      return parts;
    }));
  }
}

interface Parts {
  /** The file's edits once main has read it, or the reason why they could not be fetched. */
  readonly fetched: ImportedPart[] | string | undefined;
  readonly advance: Advance;
}

export function useParts(job: ImportJob): Parts {
  const { store, osm } = useApp();
  const { job: id, reading, phase } = job;
  const count = job.phase === 'failed' ? 0 : job.parts;
  const fetcher = useMemo(
    () => new Fetcher(store, osm.published.find, id, reading),
    [store, osm, id, reading],
  );
  const [outcome, setOutcome] = useState<{ of: Fetcher; parts: ImportedPart[] | string }>();
  useEffect(
    () => () => {
      fetcher.advance.abandon();
    },
    [fetcher],
  );
  useEffect(() => {
    let isCurrent = true;
    const settle = (parts: ImportedPart[] | string): void => {
      if (phase === 'ready' && isCurrent) setOutcome({ of: fetcher, parts });
    };
    fetcher.upTo(count).then(settle, (error: unknown) => {
      settle(messageOf(error));
    });
    return () => {
      isCurrent = false;
    };
  }, [fetcher, phase, count]);
  return { fetched: outcome?.of === fetcher ? outcome.parts : undefined, advance: fetcher.advance };
}
