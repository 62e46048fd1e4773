import { useRef, useState, type ReactNode } from 'react';
import { MAX_SEARCH_LENGTH, type ListedSystem } from '../../shared/exchange/systems';
import { messageOf } from '../../shared/notes/text';
import { ask } from '../bridge';
import { SuggestInput, type Suggestions } from '../ui/SuggestInput';
import './crs-field.css';

const HINT = 'Search by name or country, or paste a code or the text of a .prj file.';

/** A PROJ string or WKT is taken as it is. */
const isSearch = (text: string): boolean =>
  text.trim().length > 1 && text.length <= MAX_SEARCH_LENGTH && !/^\s*\+|\[/.test(text);

const labelOf = ({ code, name, area }: ListedSystem): ReactNode => (
  <span className="crs-option" title={area}>
    <span className="truncate">{name}</span> <span className="muted">{code}</span>{' '}
    <span className="muted truncate">{area}</span>
  </span>
);

export function CrsField({
  isAsked,
  onChange,
}: {
  isAsked: boolean;
  onChange: (crs: string | undefined) => void;
}): ReactNode {
  const [hint, setHint] = useState(HINT);
  const typed = useRef('');

  const search = async (text: string): Promise<Suggestions | null> => {
    typed.current = text;
    const say = (words: string): void => {
      if (typed.current === text) setHint(words);
    };
    if (!isSearch(text)) {
      say(HINT);
      return null;
    }
    say('Searching…');
    try {
      const systems = await ask('import.findSystems', { text });
      const named = systems.find(({ code }) => code === text.trim().toUpperCase());
      say(named?.name ?? (systems.length > 0 ? HINT : 'No system has that name, area or code.'));
      const words = systems.map((system) => ({ text: system.code, label: labelOf(system) }));
      // To the end, whatever has been typed since.
      return { span: { start: 0, end: MAX_SEARCH_LENGTH }, words };
    } catch (error) {
      say(messageOf(error));
      return null;
    }
  };
  const finish = (text: string): void => {
    onChange(text.trim() || undefined);
  };
  return (
    <>
      <label htmlFor="import-crs">Coordinate system</label>
      <SuggestInput
        id="import-crs"
        className="field"
        data-asked={isAsked || undefined}
        autoFocus={isAsked}
        placeholder="Such as EPSG:25832"
        aria-describedby="import-crs-hint"
        suggest={search}
        onPick={finish}
        onBlur={({ target }) => {
          finish(target.value);
        }}
        onKeyDown={({ key, currentTarget }) => {
          if (key === 'Enter') finish(currentTarget.value);
        }}
      />
      <p id="import-crs-hint" className="crs-hint muted" aria-live="polite">
        {hint}
      </p>
    </>
  );
}
