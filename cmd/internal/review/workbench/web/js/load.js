// Keeps the record, the list and the effect in step with the draft.

import {ask} from './api.js';
import * as draft from './draft.js';
import {report} from './notices.js';
import {announce, noFilter, show, state} from './state.js';

// The record follows each keystroke. The whole sample, and the faults of a
// half-typed cell, wait for a pause.
const PAUSE = 350;
let pause;

// The last draft without faults, which is shown while the present one has some.
let sound = null;

export const question = () => ({draft: sound ?? {profile: state.profile}, sample: state.sample});

// loadRecord reports whether it ran to its end, without another's taking its place.
export async function loadRecord() {
  const tried = draft.request();
  const about = {sample: state.sample, index: state.index};
  try {
    setRecord(await ask('record', {...about, draft: tried}));
    sound = tried;
    state.faults = [];
    announce('faults');
  } catch (error) {
    if (error.code !== 'faults') {
      report(error);
      return error.name !== 'AbortError';
    }
    state.faults = error.faults;
    if (state.record?.index !== state.index) await ask('record', {...about, ...question()}).then(setRecord, reportUnlessFaults);
  }
  return true;
}

function setRecord(record) {
  if (JSON.stringify(record) === JSON.stringify(state.record)) return;
  state.record = record;
  announce('record');
}

function reportUnlessFaults(error) {
  if (error.code !== 'faults') report(error);
}

const loader = (topic, particulars) => () => ask(topic, {...question(), ...particulars()}).then(answer => {
  state[topic] = answer;
  announce(topic);
}, reportUnlessFaults);

export const loadList = loader('list', () => state.filter);
export const loadEffect = loader('effect', () => state.effectFilter);
const loadOverview = loader('overview', () => ({}));

let latest = 0;

export async function loadAll() {
  const turn = ++latest;
  let checked = false;
  while (!checked && turn === latest) checked = await loadRecord();
  if (turn !== latest) return;
  announce('faults');
  await Promise.all([loadList(), loadOverview(), draft.isDirty() && loadEffect()]);
  if (turn !== latest) return;
  await loadRecord(); // again, now that the server knows whether its key repeats
  setBusy(false);
}

function setBusy(busy) {
  state.busy = busy;
  announce('busy');
}

export function draftChanged() {
  latest++;
  state.effectFilter = {field: '', page: 0};
  setBusy(true);
  loadRecord();
  clearTimeout(pause);
  pause = setTimeout(loadAll, PAUSE);
}

export function goToRecord(index) {
  Object.assign(state, {index, selected: null});
  announce('index');
  return loadRecord();
}

export function setFilter(parts) {
  state.filter = {...state.filter, page: 0, ...parts};
  return loadList().then(() => {
    const entries = state.list?.entries ?? [];
    if (entries.length && !entries.some(entry => entry.index === state.index)) goToRecord(entries[0].index);
  });
}

// step goes to the next or the previous record of the list, turning the page if need be.
export async function step(by) {
  const {entries, page, size, total} = state.list ?? {entries: []};
  const to = entries.findIndex(entry => entry.index === state.index) + by;
  if (entries[to]) return goToRecord(entries[to].index);
  if (!entries.length || page + by < 0 || (page + by) * size >= total) return;
  state.filter = {...state.filter, page: page + by};
  await loadList();
  return goToRecord(state.list.entries.at(by > 0 ? 0 : -1).index);
}

function startOver() {
  Object.assign(state, {record: null, selected: null, list: null, overview: null, effect: null, busy: true});
  state.effectFilter = {field: '', page: 0};
}

export function chooseSample(id, view) {
  startOver();
  Object.assign(state, {sample: id, index: 0, filter: noFilter});
  show(view);
  return loadAll();
}

export async function chooseProfile(profile) {
  const saved = await ask('saved', {profile});
  startOver();
  Object.assign(state, {profile, saved, faults: [], table: {}, lists: {}});
  sound = null;
  draft.forgetHistory();
  show();
  return loadAll();
}

// reloadSaved takes up whatever has changed on disk.
export async function reloadSaved() {
  const saved = await ask('saved', {profile: state.profile});
  if (saved.profile !== state.profile || JSON.stringify(saved) === JSON.stringify(state.saved)) return;
  state.saved = saved;
  show();
  draftChanged();
}
