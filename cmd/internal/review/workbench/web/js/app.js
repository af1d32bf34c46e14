// Starts the page, and draws the view that its address names.

import {ask} from './api.js';
import {changesView} from './changes.js';
import {fill} from './dom.js';
import * as draft from './draft.js';
import {header} from './header.js';
import {acceptDropsAndPastes} from './intake.js';
import {chooseProfile, draftChanged, reloadSaved} from './load.js';
import {notify, report} from './notices.js';
import {overviewView} from './overview.js';
import {recordsView} from './records.js';
import {settingsView} from './settings.js';
import {listsView, tableView} from './sheets.js';
import {drawWith, show, state} from './state.js';
import {say, setLanguage} from './words.js';

const views = {
  records: recordsView, overview: overviewView, table: tableView,
  lists: listsView, settings: settingsView, changes: changesView,
};

const viewInAddress = () => Object.keys(views).find(name => location.hash === `#${name}`) ?? 'records';

drawWith(() => {
  document.title = `${say(`view.${state.view}`)} · ${say('product')}`;
  fill(document.getElementById('top'), header(Object.keys(views)));
  fill(document.getElementById('view'), views[state.view]());
});

function listen() {
  addEventListener('popstate', () => show(state.view = viewInAddress()));
  addEventListener('focus', () => reloadSaved().catch(report));
  addEventListener('beforeunload', event => {
    if ((draft.isDirty() || draft.editedProfiles().length) && !draft.wasDownloaded()) event.preventDefault();
  });
  addEventListener('keydown', event => {
    if (!(event.ctrlKey || event.metaKey) || event.target.matches('input, textarea')) return;
    const key = event.key.toLowerCase();
    if (key === 'y' || key === 'z' && event.shiftKey) draft.redo();
    else if (key === 'z') draft.undo();
  });
  acceptDropsAndPastes();
}

async function start() {
  state.opening = await ask('start');
  const {samples, profiles, lang} = state.opening;
  setLanguage(new URLSearchParams(location.search).get('lang') ?? lang);
  Object.assign(state, {samples, sample: samples[0].id, profile: profiles[0], view: viewInAddress()});
  draft.restore(draftChanged, () => reloadSaved().then(() => { show(); draftChanged(); }, report));
  if (draft.isDirty()) notify('info', say('draft.restored'));
  listen();
  await chooseProfile(profiles[0]);
}

start().catch(report);
