import { Component, type ReactNode } from 'react';
import { messageOf } from '../../shared/notes/text';
import { Button } from '../ui/Button';
import { Logo } from '../ui/Logo';
import type { App } from './app';

interface State {
  reason?: string;
  unsaved?: boolean;
}

/** Stands in for the window when drawing it throws, and saves before it reloads. */
export class Crashed extends Component<{ app: App; children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { reason: messageOf(error) };
  }

  override render(): ReactNode {
    const { reason, unsaved } = this.state;
    if (reason === undefined) return this.props.children;
    return (
      <div className="splash" role="alert">
        <Logo size={48} />
        <h1>Cairn could not draw its window</h1>
        <p>{reason}</p>
        <p>
          {unsaved
            ? 'Some changes cannot be saved. Free some disk space, then try again.'
            : 'Your notes and unfinished text are kept.'}
        </p>
        <Button variant="primary" onPress={() => void this.reload()}>
          Reload
        </Button>
      </div>
    );
  }

  private async reload(): Promise<void> {
    const { saving, selection } = this.props.app;
    // The selected note may be what cannot be drawn.
    selection.select(undefined);
    if (await saving.prepareToReload()) location.reload();
    else this.setState({ unsaved: true });
  }
}
