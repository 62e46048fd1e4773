import type { ReactNode } from 'react';
import { ask } from '../bridge';
import { useApp } from '../shell/context';

const ADDRESS = /(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'])/;

/** Plain text in which web addresses open in the browser. */
export function LinkedText({ text }: { text: string }): ReactNode {
  const { toasts } = useApp();
  return text.split(ADDRESS).map((piece, index) =>
    index % 2 === 0 ? (
      piece
    ) : (
      <a
        key={index}
        href={piece}
        onClick={(event) => {
          event.preventDefault();
          toasts.reportFailure(ask('app.openLink', { url: piece }));
        }}
      >
        {piece}
      </a>
    ),
  );
}
