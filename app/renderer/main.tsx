import './no-eval';
import '@fontsource-variable/inter';
import './ui/theme.css';
import './ui/controls.css';
import { createRoot } from 'react-dom/client';
import { messageOf } from '../shared/notes/text';
import { logError, logPageErrors } from './admin/page-log';
import { reloadOnceDiskIsMended } from './recovery/open-store';
import { Crashed } from './shell/Crashed';
import { Shell } from './shell/Shell';
import { Starting, StartFailed } from './shell/Starting';
import { AppContext } from './shell/context';
import { startApp } from './shell/start-app';
import { leaveKeysToInputMethods } from './ui/composition';

logPageErrors();
leaveKeysToInputMethods();

const root = createRoot(document.getElementById('root') ?? document.body);
root.render(<Starting />);

startApp().then(
  (app) => {
    root.render(
      <AppContext value={app}>
        <Crashed app={app}>
          <Shell />
        </Crashed>
      </AppContext>,
    );
  },
  (error: unknown) => {
    logError(error);
    root.render(<StartFailed reason={messageOf(error)} />);
    void reloadOnceDiskIsMended();
  },
);
