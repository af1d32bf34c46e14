// What the draft would do to the whole sample, and the way to keep or drop it.

import {breakable, button, fill, h, icon} from './dom.js';
import * as draft from './draft.js';
import {canSaveSettings, canSaveSheets, downloadProfile, save} from './files.js';
import {goToRecord, loadEffect} from './load.js';
import {dialog} from './notices.js';
import {compared, faultList, outcomeBadge, pager, titleOf, waiting} from './parts.js';
import {showCell, showSetting} from './places.js';
import {sampleName} from './records.js';
import {settingName} from './settings.js';
import {chosenSample, show, state, watch} from './state.js';
import {number, pick, say} from './words.js';

export function changesView() {
  const body = h('div');
  watch('draft effect faults busy', () => fill(body, draft.isDirty() ? changes() : nothing()));
  return h('div.page', {}, h('div.sheet', {}, faultList(), body));
}

const nothing = () => h('div.blank', {}, icon('done'), h('h2', {}, say('changes.none')), h('p.lead', {}, say('changes.none.help')),
  h('div.actions', {}, ['table', 'lists', 'settings'].map(view => button(say(`changes.to.${view}`), () => show(view)))));

function changes() {
  const effect = !state.busy && !state.faults.length && state.effect;
  const known = effect && !effect.unsound;
  const sample = chosenSample();
  return [
    h('div.page-heading', {},
      h('div', {}, h('h2', {}, known ? say('effect.changed', {n: effect.changed}) : say('draft.unsaved')),
        h('p.lead', {}, effect?.unsound ? say('effect.unsound') : say('effect.lead', {n: sample.count, sample: sampleName(sample)}))),
      actions()),
    !canKeepAll() && h('div.callout.info', {}, icon('info'), h('p', {}, say(draft.wasDownloaded() ? 'changes.downloaded' : 'changes.builtIn'))),
    h('div.columns.even', {}, editedFiles(), known && findingChanges(effect.findings)),
    known ? effect.changed > 0 && differences(effect) : !effect && waiting(),
  ];
}

const canKeepAll = () => canSaveSheets() === draft.hasSheetEdits() && canSaveSettings() === draft.hasSettingEdits();

function actions() {
  const disabled = state.faults.length > 0;
  const discard = () => dialog(say('changes.discard.title'), h('p', {}, say('changes.discard.help')), say('changes.discard'),
    () => draft.discard(Object.keys(draft.editedSheets()), true));
  return h('div.actions', {},
    button(say('changes.discard'), discard, {'data-key': 'discard'}),
    button([icon('download'), say('changes.download')], downloadProfile, {disabled, class: !canKeepAll() && 'primary', 'data-key': 'keep'}),
    (canSaveSheets() || canSaveSettings()) &&
      button([icon('done'), say(canKeepAll() ? 'save' : 'save.settings')], save, {disabled, class: canKeepAll() && 'primary', 'data-key': 'save'}));
}

function editedFiles() {
  const shown = values => values.join('; ') || say('settings.unset');
  const settings = Object.entries(draft.editedSettings()).map(([name, values]) => h('li', {},
    button(settingName(name), () => showSetting(name), {class: 'link'}), h('span.grow.clipped', {}, shown(values))));
  return h('section.card', {}, h('h3', {}, say('changes.edits')), h('ul.rows', {},
    draft.sheets().filter(sheet => sheet.edited).map(sheet => [editedSheet(sheet), sheet.stale && conflict(sheet)]),
    settings, draft.settingsAreStale() && conflict(null)));
}

function editedSheet(sheet) {
  const body = rows => rows.slice(sheet.header).map(draft.rowText);
  const [saved, present] = [new Set(body(sheet.savedRows)), body(sheet.rows)];
  const touched = present.flatMap((text, i) => text && !saved.has(text) ? [sheet.header + i + 1] : []);
  const removed = sheet.savedRows.length - sheet.rows.length;
  const what = [
    touched.length && say('changes.rows', {n: touched.length, rows: touched.slice(0, 8).join(', ') + (touched.length > 8 ? '…' : '')}),
    removed > 0 && say('changes.removed', {n: removed}),
  ].filter(Boolean).join('; ') || say('changes.moved');
  return h('li', {}, button(sheet.name, () => showCell(sheet, {row: touched[0]}), {class: 'link'}), h('span.grow', {}, what),
    button(say('changes.revert'), () => draft.discard([sheet.name], false), {class: 'small'}));
}

// conflict asks what to do about a sheet, or the settings, that changed on disk.
function conflict(sheet) {
  return h('li', {}, h('div.callout.warning.grow', {}, icon('warning'), h('div', {},
    h('p', {}, say(sheet ? 'conflict.sheet' : 'conflict.settings', {name: sheet?.name})),
    h('div.actions', {},
      button(say('conflict.theirs'), () => draft.discard(sheet ? [sheet.name] : [], !sheet), {class: 'small'}),
      button(say(sheet ? 'conflict.mine' : 'conflict.merge'), () => draft.prevail(sheet), {class: 'small'})))));
}

function findingChanges(findings) {
  return h('section.card', {}, h('h3', {}, say('effect.findings')), findings.length
    ? h('ul.rows', {}, findings.map(({severity, title, records, before = 0}) => h('li', {}, icon(severity), h('span.grow', {}, pick(title)),
      h('span.quiet', {}, `${number(before)} →`), h('span.badge', {class: records < before ? 'added' : 'warning'}, number(records)))))
    : h('p.quiet', {}, say('effect.sameFindings')));
}

function differences({fields, records, changed}) {
  const narrow = parts => {
    Object.assign(state.effectFilter, parts);
    loadEffect();
  };
  const chip = (field, label, n) => h('button.chip', {
    type: 'button', 'aria-pressed': field === state.effectFilter.field, 'data-key': `field-${field}`, onclick: () => narrow({field, page: 0}),
  }, label, h('b', {}, number(n)));
  return h('section.card.differences', {},
    h('div.bar', {}, h('h3', {}, say('effect.differences')), pager(records, page => narrow({page}))),
    h('div.chips', {}, chip('', say('effect.allFields'), changed), fields.map(({name, records}) => chip(name, h('code', {}, name), records))),
    h('div.difference.captions', {'aria-hidden': true}, h('span'), h('span', {}, say('before')), h('span', {}, say('after'))),
    records.entries.map(changedRecord));
}

function changedRecord(change) {
  const open = () => { goToRecord(change.index); show('records'); };
  const line = (name, was, is) => h('div.difference', {}, name, h('div', {}, was), h('div', {}, is));
  const orNothing = parts => parts.length ? parts : h('span.quiet', {}, say('effect.nothing'));
  return h('article', {}, h('h4', {}, button(titleOf(change), open, {class: 'link'}), h('code.quiet', {}, change.key)),
    change.outcome !== change.outcomeBefore && line(h('span', {}, say('effect.outcome')), outcomeBadge(change.outcomeBefore), outcomeBadge(change.outcome)),
    change.differences.map(({field, before, after}) => line(h('code', {}, breakable(field)), ...compared(before.join('\n'), after.join('\n')).map(orNothing))));
}
