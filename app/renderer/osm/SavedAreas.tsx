import { Download, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Area } from '../../shared/osm/search';
import { describeArea } from '../basemaps/describe';
import { ask } from '../bridge';
import { useApp, useValue } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { formatMoment } from '../ui/Time';

const describe = ({ search: { bounds, words, user, openOnly } }: Area): string =>
  [
    bounds ? describeArea(bounds) : 'Anywhere',
    words && `with “${words}”`,
    user && `by ${user}`,
    openOnly && 'open only',
  ]
    .filter(Boolean)
    .join(', ');

export function SavedAreas({ isBusy }: { isBusy: boolean }): ReactNode {
  const { osm, toasts } = useApp();
  const { areas } = useValue(osm.state$);
  if (areas.length === 0) return null;
  const remove = ({ id }: Area): void =>
    toasts.reportFailure(osm.changing(ask('osm.removeArea', { id })));
  return (
    <section className="osm-areas" aria-label="Saved areas">
      <h3 className="section-title">
        Saved areas
        {areas.length > 1 && (
          <Button variant="quiet" isDisabled={isBusy} onPress={() => osm.downloads.refresh(areas)}>
            Refresh all
          </Button>
        )}
      </h3>
      <ul>
        {areas.map((area) => (
          <li key={area.id}>
            <div>
              <p className="truncate">
                <strong>{area.name}</strong>{' '}
                <span className="muted">
                  {area.last ? `as of ${formatMoment(area.last.at)}` : 'not complete yet'}
                </span>
              </p>
              <p className="truncate muted">{describe(area)}</p>
            </div>
            <Button
              aria-label={`Refresh ${area.name}`}
              isDisabled={isBusy}
              onPress={() => osm.downloads.refresh([area])}
            >
              Refresh
            </Button>
            <IconButton
              icon={Download}
              label={`Download all of ${area.name} again`}
              isDisabled={isBusy}
              onPress={() => osm.downloads.download(area.search, area)}
            />
            <IconButton
              icon={Trash2}
              label={`Forget ${area.name}, but keep its notes`}
              isDisabled={isBusy}
              onPress={() => remove(area)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}
