import { useId, useState, type ComponentProps, type KeyboardEvent, type ReactNode } from 'react';
import { formatCount } from '../../shared/notes/text';
import type { Completion } from '../../shared/query/complete';

interface SuggestInputProps extends ComponentProps<'input'> {
  suggest: (text: string, caret: number) => Completion | null;
}

interface Offer extends Completion {
  readonly input: HTMLInputElement;
  /** -1 until an arrow key is pressed, so that Enter and Tab keep what was typed. */
  readonly index: number;
}

const showOnTop = (list: HTMLUListElement | null): void => list?.showPopover();

/** An input that offers completions for the whole text or for a part, which a combo box widget cannot. */
export function SuggestInput({
  suggest,
  onChange,
  onKeyDown,
  onBlur,
  ...props
}: SuggestInputProps): ReactNode {
  const id = useId();
  const anchorName = `--${id.replace(/\W/g, '')}`;
  const [offer, setOffer] = useState<Offer | null>(null);

  const open = (input: HTMLInputElement, index: number): boolean => {
    const completion = input.readOnly ? null : suggest(input.value, input.selectionStart ?? 0);
    const isUseful = completion !== null && completion.words.length > 0;
    setOffer(isUseful ? { ...completion, input, index } : null);
    return isUseful;
  };
  const pick = ({ input, span, words }: Offer, index: number): void => {
    const text = words[index]?.text ?? '';
    input.setRangeText(text, span.start, span.end, 'end');
    input.dispatchEvent(new Event('input', { bubbles: true }));
    // A key or a filter is only half of a term, so what may follow it is offered next.
    if (!/[=:]$/.test(text)) setOffer(null);
  };
  const takesKey = ({ key, currentTarget }: KeyboardEvent<HTMLInputElement>): boolean => {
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
          {offer.words.map(({ text, count }, index) => (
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
              <span className="truncate">{text}</span>
              {count !== undefined && <span className="muted">{formatCount(count)}</span>}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
