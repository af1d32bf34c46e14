// The unsaved edits. They are kept in the browser's storage, so that closing
// the page or the program loses none. A draft is never changed in place,
// which is what makes undoing cheap.

import {announce, state} from './state.js';
import {fold} from './words.js';

export const TABLE = 'mapping.csv';
const TABLE_COLUMNS = ['target', 'source', 'when', 'clean', 'take', 'lang', 'finding', 'note'];
const FORMAT = 1;
const UNDO_STEPS = 200;

// sheets holds, for each profile, its edited files as {base, rows}.
const blank = {sheets: {}, settings: {}, settingsBase: '', downloaded: false};
let draft = blank;
let past = [], future = [], lastGroup;
let onChange;

export let storageFailed = false;

const storageKey = () => `marc2dspace/draft/${FORMAT}/${state.opening.workspace}`;

// restore takes up the stored draft, and follows it as other tabs change it.
export function restore(changed, changedElsewhere) {
  const read = () => {
    try {
      draft = {...blank, ...JSON.parse(localStorage.getItem(storageKey()))};
    } catch {
      storageFailed = true;
    }
  };
  onChange = changed;
  read();
  addEventListener('storage', event => {
    if (event.key !== storageKey()) return;
    read();
    forgetHistory();
    changedElsewhere();
  });
}

function adopt(next) {
  draft = next;
  try {
    localStorage.setItem(storageKey(), JSON.stringify(draft));
    storageFailed = false;
  } catch {
    storageFailed = true;
  }
  announce('draft');
}

// change makes one step to undo of successive changes in the same group, such as a cell's keystrokes.
function change(parts, group) {
  if (!group || group !== lastGroup) past = [...past.slice(-UNDO_STEPS), draft];
  future = [];
  lastGroup = group;
  adopt({...draft, downloaded: false, ...parts});
  onChange();
}

function travel(from, to) {
  if (!from.length) return;
  to.push(draft);
  lastGroup = null;
  adopt(from.pop());
  announce('replaced');
  onChange();
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

export function forgetHistory() { past = []; future = []; lastGroup = null; }

export const isFolder = profile => profile === state.opening.profiles[0] && !state.opening.builtIn;

// A folder may be named differently from one run to the next; the workspace identifies it.
const slot = profile => isFolder(profile) ? '.' : profile;

export const editedSheets = (profile = state.profile) => draft.sheets[slot(profile)] ?? {};
export const editedSettings = () => draft.settings;
export const hasSheetEdits = profile => Object.keys(editedSheets(profile)).length > 0;
export const hasSettingEdits = () => Object.keys(draft.settings).length > 0;
export const editedProfiles = () => state.opening.profiles.filter(profile => hasSheetEdits(profile));
export const isDirty = () => hasSheetEdits() || hasSettingEdits();
export const wasDownloaded = () => draft.downloaded;
export const markDownloaded = () => adopt({...draft, downloaded: true});

// request returns the draft as the server takes it.
export const request = () => ({profile: state.profile, sheets: editedSheets(), settings: draft.settings, settingsBase: draft.settingsBase});

export const isTable = sheet => sheet.name.toLowerCase() === TABLE;
const isInheritedTable = sheet => Boolean(sheet.from) && isTable(sheet);
const savedSheet = name => state.saved.sheets.find(sheet => sheet.name === name && !isInheritedTable(sheet));

// sheets returns the profile's sheets with the edits laid over them.
export function sheets() {
  const added = Object.keys(editedSheets()).filter(name => !savedSheet(name))
    .map(name => ({name, path: state.saved.prefix + name, digest: '', header: 1, rows: []}));
  return [...state.saved.sheets, ...added].map(saved => {
    const readOnly = isInheritedTable(saved);
    const edited = !readOnly && editedSheets()[saved.name];
    const rows = withAllColumns(saved, edited ? edited.rows : saved.rows);
    return {
      ...saved, rows, readOnly, savedRows: saved.rows, edited: Boolean(edited),
      stale: Boolean(edited) && edited.base !== saved.digest,
      ownPath: saved.from && !readOnly ? state.saved.prefix + saved.name : saved.path,
      columns: (rows[saved.header - 1] ?? []).map(fold),
    };
  });
}

// withAllColumns offers the table's optional columns even if its file lacks them.
function withAllColumns(sheet, rows) {
  const header = rows[sheet.header - 1];
  if (!isTable(sheet) || !header) return rows;
  return rows.with(sheet.header - 1, [...header, ...TABLE_COLUMNS.filter(name => !header.map(fold).includes(name))]);
}

// cites reports whether a path is the sheet's. A table may name a list in any letter case.
export const cites = (path, sheet) => [sheet.ownPath, sheet.path].some(other => other.toLowerCase() === path?.toLowerCase());
export const sheetAt = path => sheets().find(sheet => cites(path, sheet));
export const sheetNamed = name => sheets().find(sheet => !sheet.readOnly && fold(sheet.name) === fold(name));

// rowText is equal for rows that would be read alike.
export const rowText = row => row.map(cell => cell.trim()).join('\u001f').replace(/\u001f+$/, '');

const withSheets = edited => ({sheets: {...draft.sheets, [slot(state.profile)]: edited}});

// setRows takes new rows by the sheets' names. A sheet that is back as it was saved is no longer an edit.
export function setRows(rowsByName, group) {
  const edited = {...editedSheets()};
  for (const [name, rows] of Object.entries(rowsByName)) {
    const saved = savedSheet(name);
    const text = list => withAllColumns(saved, list).map(rowText).join('\n').trimEnd();
    edited[name] = {base: edited[name]?.base ?? saved?.digest ?? '', rows};
    if (saved && text(rows) === text(saved.rows)) delete edited[name];
  }
  change(withSheets(edited), group);
}

export const settingValues = setting => draft.settings[setting.name] ?? setting.values;

export function setSetting(setting, values) {
  const settings = {...draft.settings, [setting.name]: values};
  if (rowText(values) === rowText(setting.values)) delete settings[setting.name];
  change({settings, settingsBase: hasSettingEdits() ? draft.settingsBase : state.saved.settingsDigest}, setting.name);
}

export const settingsAreStale = () => hasSettingEdits() && draft.settingsBase !== state.saved.settingsDigest;

// discard drops the edits to some sheets, and to the settings if asked.
export function discard(names, settingsToo) {
  const kept = Object.entries(editedSheets()).filter(([name]) => !names.includes(name));
  change({...withSheets(Object.fromEntries(kept)), settings: settingsToo ? {} : draft.settings});
}

// prevail lets the edits to a sheet, or to the settings, replace a file that changed on disk.
export function prevail(sheet) {
  change(sheet ? withSheets({...editedSheets(), [sheet.name]: {base: sheet.digest, rows: sheet.rows}})
    : {settingsBase: state.saved.settingsDigest});
}
