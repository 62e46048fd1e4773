import type { ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { TagPanel } from '../facets/TagPanel';
import { useApp, useWorkspace } from '../shell/context';
import { OriginLine } from './Distance';
import { NoteList } from './NoteList';
import { IfListed, ResultFooter, ShowSelect, SortSelect } from './ResultParts';
import './list.css';

/** The list and the tag panel. While the table shows the notes, only the tag panel is left. */
export function ListPane(): ReactNode {
  const { workspace } = useApp();
  const tab = useWorkspace('listTab');
  if (useWorkspace('showTable'))
    return (
      <div className="list-pane">
        <TagPanel />
      </div>
    );
  return (
    <section className="list-pane" aria-label="Note list">
      <Tabs
        className="list-tabs"
        selectedKey={tab}
        onSelectionChange={(key) => {
          workspace.update({ listTab: key === 'tags' ? key : 'notes' });
        }}
      >
        <TabList className="tabs" aria-label="Views of the results">
          <Tab id="notes">Notes</Tab>
          <Tab id="tags">Tags</Tab>
        </TabList>
        <TabPanel id="notes">
          <div className="list-controls">
            <ShowSelect />
            <SortSelect />
          </div>
          <OriginLine />
          <IfListed>
            <NoteList />
          </IfListed>
        </TabPanel>
        <TabPanel id="tags">
          <TagPanel />
        </TabPanel>
      </Tabs>
      <ResultFooter />
    </section>
  );
}
