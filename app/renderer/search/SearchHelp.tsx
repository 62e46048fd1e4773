import type { ReactNode } from 'react';
import { useApp } from '../shell/context';
import { Dialog } from '../ui/Dialog';
import { narrowSearch } from './narrow';

const EXAMPLES: Record<string, Record<string, string>> = {
  'Words and logic': {
    'broken sign': 'Both, in text, comments or tag values; any case or accents',
    '"no entry"': 'That phrase',
    'gate OR stile': 'Either',
    '-gate': 'Without it; also NOT',
    '(gate OR stile) lock': 'Brackets group',
  },
  Tags: {
    'surface=gravel': 'Exactly that value',
    'surface!=gravel': 'Another value, or none',
    'surface=*': 'Any value',
    'name~^old': 'A regular expression',
    'width>5': 'Also <, >=, <=, and dates',
    '"odd key"="two words"': 'Quotes for spaces and signs',
  },
  'The note': {
    'status:open': 'Also closed, hidden',
    'user:NAME': 'Edited or commented by',
    'created:>2026-01-01': 'A day, a month or a year',
    'updated:<7d': 'An age in h, d, w or y',
    'comments:>2': 'How many comments',
    'version:>1': 'How many versions',
    'is:conflict': 'Also is:unsynced',
    'has:photo': 'With a photo',
  },
  'Place and OpenStreetMap': {
    'in:view': 'On the map as it is now',
    'near:46.05,14.5,500m': 'Latitude, longitude and m, km, ft or mi',
    'bbox:14,46,15,47': 'West, south, east, north',
    'is:osm': 'From there, or sent there',
    'is:unpublished': 'With work that Review and Publish offers',
  },
};

export function SearchHelp({ onClose }: { onClose: () => void }): ReactNode {
  const { workspace, focus } = useApp();
  const insert = (example: string): void => {
    narrowSearch(workspace, example);
    onClose();
    focus.requestSoon('search');
  };
  return (
    <Dialog title="How to search" size="wide" onClose={onClose}>
      <div className="search-help">
        {Object.entries(EXAMPLES).map(([title, examples]) => (
          <section key={title}>
            <h3>{title}</h3>
            <ul>
              {Object.entries(examples).map(([example, meaning]) => (
                <li key={example}>
                  <button
                    onClick={() => {
                      insert(example);
                    }}
                  >
                    {example}
                  </button>
                  <span className="muted">{meaning}</span>
                </li>
              ))}
            </ul>
          </section>
        ))}
      </div>
      <p className="muted">Click an example to add it to your search.</p>
    </Dialog>
  );
}
