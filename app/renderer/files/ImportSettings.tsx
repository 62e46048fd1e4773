import { useState, type ReactNode } from 'react';
import { parseTagText } from '../../shared/bulk/tag-text';
import {
  COLUMN_ROLES,
  type ColumnRole,
  type ImportOptions,
  type LayerSummary,
  type Need,
  type TableLayout,
} from '../../shared/exchange/options';
import type { AlbumReport } from '../../shared/exchange/report';
import { toTags } from '../../shared/notes/tags';
import { plural } from '../../shared/notes/text';
import { Checkbox } from '../ui/Checkbox';
import { Fault } from '../ui/Fault';
import { CrsField } from './CrsField';
import { LayerPick } from './LayerPick';
import { PhotoSettings } from './PhotoSettings';
import { Pick, type Choices } from './Pick';

export interface Known {
  readonly table?: TableLayout;
  readonly layers?: readonly LayerSummary[];
  readonly album?: AlbumReport;
  readonly shapes: number;
  /** The questions that the file has raised. */
  readonly needs: readonly Need[];
}

const ROLE_NAMES: Record<ColumnRole, string> = {
  lat: 'Latitude',
  lon: 'Longitude',
  position: 'Both in one',
  ns: 'North or south',
  ew: 'East or west',
  zone: 'UTM zone',
  datum: 'Datum or CRS',
  description: 'Description',
  status: 'Status',
  created: 'Date',
  author: 'Author',
  id: 'Unique id',
};
/** Few tables have these, so they are shown only when they are in play. */
const RARE_ROLES: readonly ColumnRole[] = ['ns', 'ew', 'zone', 'datum'];
const AXIS_ORDERS: Choices = [
  ['lat-lon', 'Latitude first'],
  ['lon-lat', 'Longitude first'],
];
const DATE_ORDERS: Choices = [
  ['day-month', 'Day first: 31/12'],
  ['month-day', 'Month first: 12/31'],
];
const SEPARATORS: Choices = [
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  ['|', 'Bar'],
];
const ENCODINGS: Choices = Object.entries({
  'utf-8': 'Unicode (UTF-8)',
  'windows-1252': 'Western',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  macintosh: 'Mac Roman',
  shift_jis: 'Japanese',
  gb18030: 'Chinese, simplified',
  big5: 'Chinese, traditional',
  'euc-kr': 'Korean',
});

/** Answers about one layer, which would have another misread. */
const FORGOTTEN: ImportOptions = {
  crs: undefined,
  encoding: undefined,
  axisOrder: undefined,
  notation: undefined,
  columns: undefined,
};

interface ImportSettingsProps {
  known: Known;
  options: ImportOptions;
  /** The question that the present reading stopped at. */
  need: Need | undefined;
  onChange: (patch: ImportOptions) => void;
  hasFailed: boolean;
  onTrack: (wish: 'choose' | 'forget') => void;
  /** Whether a field holds text that cannot be used. */
  onTyping: (field: 'tags' | 'clock', isUnusable: boolean) => void;
}

/** The corrections and answers that have the file read again. */
export function ImportSettings({
  known: { table, layers = [], album, shapes, needs },
  options,
  need,
  onChange,
  hasFailed,
  onTrack,
  onTyping,
}: ImportSettingsProps): ReactNode {
  const pick = (
    name: 'sheet' | 'encoding' | 'separator' | 'axisOrder' | 'dateOrder',
    label: string,
    choices: Choices,
    unset: string,
  ): ReactNode => (
    <Pick
      label={label}
      choices={choices}
      unset={need === name ? 'Choose…' : unset}
      isAsked={need === name}
      value={options[name]}
      onChange={(value) => {
        onChange({ [name]: value });
      }}
    />
  );
  const columns = { ...table?.columns, ...options.columns };
  const headers: Choices =
    table?.headers.map((header, index) => [
      header,
      table.example[index] ? `${header} (${table.example[index].slice(0, 24)})` : header,
    ]) ?? [];
  const mapColumn = (role: ColumnRole, header: string | undefined): void => {
    // A position comes from two columns or from one, and a column has one role.
    const rivals: readonly ColumnRole[] =
      { lat: ['position'] as const, lon: ['position'] as const, position: ['lat', 'lon'] as const }[
        role as string
      ] ?? [];
    const freed = COLUMN_ROLES.filter(
      (other) => header !== undefined && (rivals.includes(other) || columns[other] === header),
    );
    onChange({
      columns: {
        ...options.columns,
        ...Object.fromEntries(freed.map((other) => [other, null])),
        [role]: header ?? null,
      },
    });
  };
  const roles = COLUMN_ROLES.filter(
    (role) => !RARE_ROLES.includes(role) || role in columns || (role === 'zone' && need === 'crs'),
  );
  const separator = SEPARATORS.find(([value]) => value === table?.separator)?.[1];

  return (
    <div className="import-settings">
      {album && (
        <PhotoSettings
          album={album}
          options={options}
          onChange={onChange}
          hasFailed={hasFailed}
          onTrack={onTrack}
          onTyping={(isUnusable) => {
            onTyping('clock', isUnusable);
          }}
        />
      )}
      {table && (
        <fieldset>
          <legend>
            Columns <span className="muted">The others become tags</span>
          </legend>
          {roles.map((role) => (
            <Pick
              key={role}
              label={ROLE_NAMES[role]}
              choices={headers}
              unset="None"
              value={columns[role] ?? undefined}
              isAsked={need === 'columns' && (role === 'lat' || role === 'lon')}
              onChange={(header) => {
                mapColumn(role, header);
              }}
            />
          ))}
        </fieldset>
      )}
      <fieldset aria-label="How the file is read">
        {layers.length > 1 && (
          <LayerPick
            layers={layers}
            value={options.layer}
            isAsked={need === 'layer'}
            onChange={(layer) => {
              onChange({ ...FORGOTTEN, layer });
            }}
          />
        )}
        {table?.sheets &&
          table.sheets.length > 1 &&
          pick(
            'sheet',
            'Sheet',
            table.sheets.map((sheet) => [sheet, sheet]),
            'All with positions',
          )}
        {(needs.includes('axisOrder') || columns.position) &&
          pick('axisOrder', 'Order', AXIS_ORDERS, 'As detected')}
        {needs.includes('dateOrder') && pick('dateOrder', 'Dates', DATE_ORDERS, 'As detected')}
        {(needs.includes('encoding') || table?.encoding) &&
          pick('encoding', 'Encoding', ENCODINGS, table?.encoding ?? 'As detected')}
        {(needs.includes('separator') || table?.separator) &&
          pick('separator', 'Separator', SEPARATORS, separator ?? 'As detected')}
        {needs.includes('crs') && (
          <CrsField
            key={options.layer}
            isAsked={need === 'crs'}
            onChange={(crs) => {
              if (crs !== options.crs) onChange({ crs });
            }}
          />
        )}
      </fieldset>
      {shapes > 0 && (
        <Checkbox
          isSelected={options.shapes === true}
          onChange={(take) => {
            onChange({ shapes: take });
          }}
        >
          Make a note at the centre of{' '}
          {shapes === 1
            ? 'the line, area or track'
            : `each of the ${plural(shapes, 'line, area or track', 'lines, areas and tracks')}`}
        </Checkbox>
      )}
      <TagsField
        onChange={(tags) => {
          if (JSON.stringify(tags) !== JSON.stringify(options.tags ?? [])) onChange({ tags });
        }}
        onTyping={(isUnusable) => {
          onTyping('tags', isUnusable);
        }}
      />
    </div>
  );
}

function TagsField({
  onChange,
  onTyping,
}: {
  onChange: (tags: [string, string][]) => void;
  onTyping: (isUnusable: boolean) => void;
}): ReactNode {
  const [fault, setFault] = useState<string | null>(null);
  const finish = (text: string): void => {
    const lines = parseTagText(text);
    const refusal = typeof lines === 'string' ? lines : null;
    setFault(refusal);
    onTyping(refusal !== null);
    if (typeof lines !== 'string')
      onChange(
        toTags(lines.map(([key, value]) => [key, value ?? '*'])).map(([key, value]) => [
          key,
          value,
        ]),
      );
  };
  return (
    <div>
      <label className="field-label" htmlFor="import-tags">
        Tags to add to all
      </label>
      <textarea
        id="import-tags"
        className="field"
        data-code
        placeholder="key=value"
        spellCheck={false}
        aria-invalid={fault !== null}
        onBlur={({ target }) => {
          finish(target.value);
        }}
      />
      <Fault>{fault}</Fault>
    </div>
  );
}
