import {
  useId,
  useRef,
  useState,
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { formatCount } from '../../shared/notes/text';
import type { Completion, Word } from '../../shared/query/complete';

export interface Suggestions extends Completion {
  /** One with a `label` shows that in place of its text. */
  readonly words: readonly (Word & { readonly label?: ReactNode })[];
}

interface SuggestInputProps extends ComponentProps<'input'> {
  /** A promise must not reject. */
  suggest: (text: string, caret: number) => Suggestions | null | Promise<Suggestions | null>;
  onPick?: (text: string) => void;
}

interface Offer extends Suggestions {
  readonly input: HTMLInputElement;
  /** -1 until an arrow key is pressed, so that Enter and Tab keep what was typed. */
  readonly index: number;
}

const showOnTop = (list: HTMLUListElement | null): void => list?.showPopover();

/** An input that offers completions for the whole text or for a part, which a combo box widget cannot. */
export function SuggestInput({
  suggest,
  onPick,
  onChange,
  onKeyDown,
  onBlur,
  ...props
}: SuggestInputProps): ReactNode {
  const id = useId();
  const anchorName = `--${id.replace(/\W/g, '')}`;
  const [offer, showOffer] = useState<Offer | null>(null);
  /** An answer that comes after further typing, or after the list was closed, is dropped. */
  const awaited = useRef<unknown>(null);
  const setOffer = (next: Offer | null): void => {
    awaited.current = null;
    showOffer(next);
  };

  const open = (input: HTMLInputElement, index: number): boolean => {
    const show = (completion: Suggestions | null): boolean => {
      const isUseful = completion !== null && completion.words.length > 0;
      setOffer(isUseful ? { ...completion, input, index } : null);
      return isUseful;
    };
    const answer = input.readOnly ? null : suggest(input.value, input.selectionStart ?? 0);
    if (!(answer instanceof Promise)) return show(answer);
    awaited.current = answer;
    void answer.then((completion) => awaited.current === answer && show(completion));
    return true;
  };
  const pick = ({ input, span, words }: Offer, index: number): void => {
    const text = words[index]?.text ?? '';
    input.setRangeText(text, span.start, span.end, 'end');
    input.dispatchEvent(new Event('input', { bubbles: true }));
    // A key or a filter is only half of a term, so what may follow it is offered next.
    if (!/[=:]$/.test(text)) setOffer(null);
    onPick?.(text);
  };
  const takesKey = ({ key, currentTarget }: KeyboardEvent<HTMLInputElement>): boolean => {
    if (key === 'Enter') awaited.current = null;
    if (!offer) return key === 'ArrowDown' && open(currentTarget, 0);
    const count = offer.words.length;
    if (key === 'ArrowDown') setOffer({ ...offer, index: (offer.index + 1) % count });
    else if (key === 'ArrowUp')
      setOffer({ ...offer, index: (offer.index < 1 ? count : offer.index) - 1 });
    else if ((key === 'Enter' || key === 'Tab') && offer.index >= 0) pick(offer, offer.index);
    else {
      if (['Enter', 'Escape', 'Tab', 'ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(key))
        setOffer(null);
      return key === 'Escape';
    }
    return true;
  };

  return (
    <>
      <input
        {...props}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={offer !== null}
        aria-controls={offer ? id : undefined}
        aria-activedescendant={offer && offer.index >= 0 ? `${id}-${offer.index}` : undefined}
        spellCheck={false}
        style={{ anchorName }}
        onChange={(event) => {
          onChange?.(event);
          open(event.target, -1);
        }}
        onKeyDown={(event) => {
          if (!takesKey(event)) {
            onKeyDown?.(event);
            return;
          }
          event.preventDefault();
          event.stopPropagation();
        }}
        onBlur={(event) => {
          setOffer(null);
          onBlur?.(event);
        }}
      />
      {offer && (
        <ul
          ref={showOnTop}
          id={id}
          className="suggestions popover"
          popover="manual"
          role="listbox"
          aria-label="Suggestions"
          style={{ positionAnchor: anchorName }}
        >
          {offer.words.map(({ text, label, count }, index) => (
            <li
              key={text}
              id={`${id}-${index}`}
              role="option"
              aria-selected={index === offer.index}
              onMouseDown={(event) => {
                event.preventDefault();
                pick(offer, index);
              }}
            >
              {label ?? <span className="truncate">{text}</span>}
              {count !== undefined && <span className="muted">{formatCount(count)}</span>}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
