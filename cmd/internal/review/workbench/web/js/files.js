// Saving and downloading.

import {post} from './api.js';
import {h} from './dom.js';
import * as draft from './draft.js';
import {reloadSaved} from './load.js';
import {notify, report} from './notices.js';
import {state} from './state.js';
import {language, say} from './words.js';

const KEEP_BLOB = 60_000; // until the browser has surely taken it

async function download(path, name, done) {
  notify('info', say('download.working'));
  try {
    const response = await post(path, JSON.stringify({draft: draft.request(), sample: state.sample, lang: language}));
    const href = URL.createObjectURL(await response.blob());
    h('a', {href, download: name}).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB);
    notify('done', say('download.done', {name}), done);
    return true;
  } catch (error) {
    return report(error);
  }
}

export const downloadSAF = () => download('saf.zip', 'saf.zip');
export const downloadReport = () => download('report.html', 'report.html');

export async function downloadProfile() {
  const asked = JSON.stringify(draft.request());
  const done = await download('profile.zip', say('download.profile.name'), say('download.profile.next'));
  if (done && draft.isDirty() && asked === JSON.stringify(draft.request())) draft.markDownloaded();
}

export const canSaveSheets = () => !state.saved.builtIn && draft.hasSheetEdits();
export const canSaveSettings = () => Boolean(state.saved.settingsPath) && draft.hasSettingEdits();

export async function save() {
  const sent = draft.request();
  const [sheets, settings] = [canSaveSheets(), canSaveSettings()];
  document.body.inert = true; // an edit made meanwhile would be dropped with the saved ones
  try {
    const paths = await (await post('save', JSON.stringify(sent))).json();
    draft.discard(sheets ? Object.keys(sent.sheets) : [], settings);
    draft.forgetHistory();
    notify('done', say('save.done', {n: paths.length}), paths.join(', '));
  } catch (error) {
    report(error);
  }
  await reloadSaved().catch(report);
  document.body.inert = false;
}
