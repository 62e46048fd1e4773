import { Pause, Play, ScanSearch, Trash2, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ListedDownload, ListedMap, OfflineMap, OnlineMap } from '../../shared/maps/map';
import { formatBytes } from '../../shared/notes/text';
import { ask } from '../bridge';
import { useApp } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Progress } from '../ui/Progress';
import { describeArea, describeTiles, warningOf } from './describe';

/** Runs something, and shows its failure at the top of the dialog. */
export type Act = (work: Promise<unknown>) => void;

const ORIGINS = { area: 'Kept area', team: 'From your team' } as const;

interface RowProps {
  map: ListedMap;
  act: Act;
  lines: readonly string[];
  children: ReactNode;
}

function Row({ map, act, lines, children }: RowProps): ReactNode {
  const { maps } = useApp();
  const { id, facts, isShown } = map;
  const warning = warningOf(map);
  return (
    <li aria-label={facts.name}>
      <input
        id={`show-${id}`}
        type="checkbox"
        aria-label={`Show ${facts.name}`}
        checked={isShown}
        onChange={({ target }) => act(maps.show(id, target.checked))}
      />
      <div>
        <label className="truncate" htmlFor={`show-${id}`} title={facts.name}>
          <strong>{facts.name}</strong>
        </label>
        {lines.map((line) => (
          <p key={line} className="truncate muted" title={line}>
            {line}
          </p>
        ))}
        {warning && <p className="map-problem tone-warning">{warning}</p>}
      </div>
      {children}
    </li>
  );
}

export function OfflineRow({
  map,
  act,
  onGo,
}: {
  map: OfflineMap;
  act: Act;
  onGo: () => void;
}): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const { id, facts, origin, fileName, bytes, problem, isMissing } = map;
  const remove = (): void => act(ask('maps.remove', { id }));
  const isInPlace = origin === 'user';
  const lines = [
    describeArea(facts.bounds),
    [formatBytes(bytes), describeTiles(facts), isInPlace ? fileName : ORIGINS[origin]].join(' · '),
  ];
  if (isAsking)
    return (
      <Row
        map={map}
        act={act}
        lines={[`Delete its ${formatBytes(bytes)}?`, 'Getting it back needs a network.']}
      >
        <Button autoFocus onPress={() => setAsking(false)}>
          Keep
        </Button>
        <Button variant="danger" onPress={remove}>
          Delete
        </Button>
      </Row>
    );
  return (
    <Row map={map} act={act} lines={lines}>
      {problem === null ? (
        <IconButton icon={ScanSearch} label={`Go to ${facts.name}`} onPress={onGo} />
      ) : (
        <Button onPress={() => act(ask('maps.locate', { id }))}>Find file…</Button>
      )}
      <IconButton
        icon={isInPlace ? X : Trash2}
        label={`${isInPlace ? 'Remove' : 'Delete'} ${facts.name}`}
        hint={isInPlace && <span className="muted">The file stays where it is</span>}
        onPress={isInPlace || isMissing ? remove : () => setAsking(true)}
      />
    </Row>
  );
}

export function OnlineRow({
  map,
  act,
  isOpening,
  onKeep,
}: {
  map: OnlineMap;
  act: Act;
  isOpening: boolean;
  onKeep: () => void;
}): ReactNode {
  const { id, facts, host, keeping, isPreset, isManaged, isExamined } = map;
  const lines = [
    [host, isExamined && describeTiles(facts), isManaged && 'From your admin']
      .filter(Boolean)
      .join(' · '),
  ];
  if (keeping === 'never')
    lines.push('Online only: OpenStreetMap’s tile policy forbids offline copies.');
  return (
    <Row map={map} act={act} lines={lines}>
      {keeping !== 'never' && (
        <Button isPending={isOpening} onPress={onKeep}>
          {isOpening ? 'Checking…' : 'Keep this area offline…'}
        </Button>
      )}
      {!isPreset && (
        <IconButton
          icon={X}
          label={`Remove ${facts.name}`}
          onPress={() => act(ask('maps.remove', { id }))}
        />
      )}
    </Row>
  );
}

export function DownloadRow({ download, act }: { download: ListedDownload; act: Act }): ReactNode {
  const { id, name, state, fraction, bytes, remark } = download;
  const isOn = state === 'running' || state === 'waiting';
  const amount = `${Math.floor(fraction * 100)}% · ${formatBytes(bytes)}`;
  const isTroubled = state === 'waiting' || state === 'failed';
  return (
    <li aria-label={`Download of ${name}`}>
      <div>
        <strong className="truncate">{name}</strong>
        <Progress label={`Progress of ${name}`} fraction={fraction} />
        <p className="muted">{isOn ? amount : `Paused at ${amount}`}</p>
        {remark && (
          <p className={`map-problem tone-${isTroubled ? 'warning' : 'neutral'}`}>{remark}</p>
        )}
      </div>
      <Button
        icon={isOn ? Pause : Play}
        onPress={() => act(ask(isOn ? 'maps.pause' : 'maps.resume', { id }))}
      >
        {isOn ? 'Pause' : 'Resume'}
      </Button>
      <IconButton
        icon={X}
        label={`Cancel the download of ${name}`}
        onPress={() => act(ask('maps.cancel', { id }))}
      />
    </li>
  );
}
