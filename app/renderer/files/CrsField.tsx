import type { ReactNode } from 'react';

export function CrsField({
  isAsked,
  onChange,
}: {
  isAsked: boolean;
  onChange: (crs: string | undefined) => void;
}): ReactNode {
  const finish = ({ value }: HTMLInputElement): void => {
    onChange(value.trim() || undefined);
  };
  return (
    <>
      <label htmlFor="import-crs">Coordinate system</label>
      <input
        id="import-crs"
        className="field"
        data-asked={isAsked || undefined}
        autoFocus={isAsked}
        placeholder="Such as EPSG:25832"
        spellCheck={false}
        onBlur={({ target }) => {
          finish(target);
        }}
        onKeyDown={({ key, currentTarget }) => {
          if (key === 'Enter') finish(currentTarget);
        }}
      />
    </>
  );
}
