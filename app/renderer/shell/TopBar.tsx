import { Command, Download, Keyboard, Plus, Redo2, Table2, Undo2, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../commands/CommandButton';
import { GpsIndicator } from '../gps/GpsIndicator';
import { SearchBox } from '../search/SearchBox';
import { SyncIndicator } from '../team/SyncIndicator';
import { Logo } from '../ui/Logo';
import { Attention } from './Attention';

export function TopBar(): ReactNode {
  return (
    <header className="top-bar">
      <h1 className="brand">
        <Logo size={22} />
        Cairn
      </h1>
      <SearchBox />
      <CommandButton command="placeNote" icon={Plus} variant="primary">
        New note
      </CommandButton>
      <div className="top-bar-tools">
        <CommandButton command="undo" icon={Undo2} />
        <CommandButton command="redo" icon={Redo2} />
        <span className="top-bar-rule" />
        <CommandButton command="import" icon={Download} />
        <CommandButton command="export" icon={Upload} />
        <span className="top-bar-rule" />
        <CommandButton command="table" icon={Table2} />
        <CommandButton command="palette" icon={Command} />
        <CommandButton command="shortcuts" icon={Keyboard} />
      </div>
      <div className="top-bar-status">
        <Attention />
        <GpsIndicator />
        <SyncIndicator />
      </div>
    </header>
  );
}
